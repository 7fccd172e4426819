//! Enums whose variants a data file refers to by name.

/// Defines an enum, and `ALL`, which has each variant with its name.
macro_rules! named_variants {
    ($(#[$doc:meta])* pub enum $name:ident { $($(#[$variant_doc:meta])* $variant:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(clippy::enum_variant_names, reason = "a rule may be about a grammar's rule")]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)*
        }

        impl $name {
            #[allow(dead_code, reason = "for some enums, only a test reads the file")]
            pub const ALL: &[(Self, &str)] = &[$((Self::$variant, stringify!($variant)),)*];
        }
    };
}

pub(crate) use named_variants;

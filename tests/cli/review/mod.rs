//! `nerode review`, against a server that each test starts for itself.

mod browser;
mod client;
mod decisions;
mod guards;

use crate::sandbox::*;

const PHOTO: &[u8] = b"\xff\xd8\xff\xe0\0\x10JFIF\0 a photo";
const STARTLESS: &str = r#"<structure><type>fa</type><automaton>
<state id="0" name="p"/><state id="1" name="q"/><state id="2" name="r"><final/></state>
<transition><from>0</from><to>0</to><read>a</read></transition>
<transition><from>0</from><to>0</to><read>b</read></transition>
<transition><from>0</from><to>1</to><read>a</read></transition>
<transition><from>1</from><to>2</to><read>b</read></transition>
</automaton></structure>"#;

/// The items of [`class`], in the order of its queue.
const PHOTOGRAPHED: usize = 0;
const NO_START: usize = 1;
const MISNAMED: usize = 2;
const GROUP: usize = 3;
const PROOF: usize = 4;

fn sheet(regex: &str, proof: &str) -> String {
    format!("# q1\n\n{regex}\n\n# q2\n\n{proof}\n")
}

/// A class with one item of each common kind.
fn class() -> Sandbox {
    let sandbox = Sandbox::small();
    sandbox.write("exercises/q2.toml", "task.kind = 'manual'\npoints = 5\nprompt = 'Prove it.'");
    sandbox.write("submissions/ada/answers.md", sheet(WRONG, "By induction on the length."));
    sandbox.write("submissions/ben/q1.txt", "(a*b*)*");
    sandbox.write("submissions/cy/q1.txt", "(b|a)*");
    sandbox.write("submissions/dee/q1.jpg", PHOTO);
    sandbox.write("submissions/eve/q1.jff", STARTLESS);
    sandbox.write("submissions/fay/mine.txt", RIGHT);
    sandbox.write("submissions/fay/q2.txt", "It is obvious.");
    sandbox
}

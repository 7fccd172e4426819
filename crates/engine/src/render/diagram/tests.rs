//! TikZ and Mermaid read back as the language that they were drawn from.

use crate::render::sketch::Sketch;
use formats::context::Context;
use formats::write::drawn::self_contained;
use theory::context_free::pda::Pda;
use theory::machine::Model;
use theory::random::Random;
use theory::testing;

#[test]
fn random_machines_read_back_from_their_drawings() {
    let (random, words) = (&mut Random::new(5), testing::words(5));
    for round in 0..200 {
        let mut machine = testing::over_ab(Model::Automaton(testing::nfa(random, 4)));
        if round % 2 == 1 {
            machine.model =
                Model::Pda(Pda::from_grammar(&testing::grammar(random), &machine.alphabet));
        }
        let context =
            Context { alphabet: machine.alphabet.clone(), is_answer: true, ..Context::default() };
        let sketch = Sketch::in_full(&self_contained(machine.clone()), &[]).unwrap();
        let original = testing::language(machine.model);
        for written in [sketch.tikz(), sketch.mermaid().join("\n")] {
            let document = formats::read(written.as_bytes(), &context).expect(&written);
            let again = testing::language(document.machine.model);
            assert!(words.iter().all(|word| again.run(word) == original.run(word)), "{written}");
        }
    }
}

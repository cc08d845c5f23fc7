//! What is printed reads back as the same thing, whatever names the model uses.

use crate::support::*;
use mapsynth_core::{Budget, Model};
use proptest::prelude::*;

/// Each `$n` is a name. The rule's left side names the parameters anew, perhaps crosswise.
const TEMPLATE: &str = "type $0 = $1 | $2
data Secret = $3 | spare
table $4($0): Secret = in order
record $5($6: $0)
design {
  event $7($8: $0, $9: $0, $10: $5)
  process Client knows Secret { state S { send $7($1, $2, $5($1)) } }
  process Server { state S { recv $7(..) } }
}
platform {
  event $11($12: Value?, $13: Value?, third: Value?)
  process Out { state S { mapped send $11(..) } }
  process In { state S { recv $11(..) } }
}
deploy $14 = Client on Out
deploy Server on In
property Works: possible $7($1, $2, _), never $11($3, ..)
synthesize {
  $7($15, $16, _) -> $11(?, ? by $15, ?)
  may drop $7.$10
  WHERE
}
";

const PLAIN: [&str; 17] = [
    "Kind", "one", "two", "secret", "keyOf", "Pack", "inner", "go", "first", "second", "pack",
    "wire", "left", "right", "Sender", "x", "y",
];

/// Names that the grammar of constraints or mappings gives a meaning, or that printing invents.
const AWKWARD: &[&str] = &[
    "a", "b", "a_", "b_", "where", "prefer", "may", "drop", "set", "switch", "Kind", "Pack", "go",
    "one", "one_", "first", "second", "inner", "keyOf", "left", "Value", "true",
];

fn filled(names: &[&str], line: &str) -> String {
    let numbered = names.iter().enumerate().rev();
    numbered
        .fold(TEMPLATE.into(), |text: String, (number, name)| {
            text.replace(&format!("${number}"), name)
        })
        .replace("WHERE", line)
}

fn read_back(names: &[&str], model: &Model) {
    let (source, budget) = (filled(names, ""), &mut Budget::default());
    let synthesis = synthesize(model);
    for constraint in synthesis.constraints.iter().take(3) {
        let pasted = parse(&format!(
            "{source}constraint Pasted {{\n{}\n}}",
            constraint.text
        ));
        let checked = pasted
            .solve(budget)
            .unwrap()
            .check("Pasted", budget)
            .unwrap();
        assert!(checked.valid && checked.maximal, "{}", constraint.text);
        assert_eq!(checked.size, constraint.size);

        let member: Vec<usize> = constraint
            .options
            .iter()
            .map(|options| options[0])
            .collect();
        let text = model.mapping_text(&member, "printed").unwrap();
        let pasted = parse(&format!("{source}{text}"));
        assert!(verify(&pasted, "printed").valid, "{text}");
        assert_eq!(pasted.warnings().len(), model.warnings().len(), "{text}");
    }
    for option in &synthesis.decisions[0].options {
        let change = format!("{}.{} = ? in {{{option}}}", names[7], names[12]);
        let narrowed = parse(&filled(names, &change)).decisions().unwrap();
        assert_eq!(narrowed[0].options, std::slice::from_ref(option));
    }
    let distinct: std::collections::BTreeSet<_> = synthesis.decisions[0].options.iter().collect();
    assert_eq!(distinct.len(), synthesis.decisions[0].options.len());
}

#[test]
fn plain_names_read_back() {
    let model = parse(&filled(&PLAIN, ""));
    assert!(!synthesize(&model).constraints.is_empty());
    read_back(&PLAIN, &model);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn awkward_names_read_back(renamings in prop::collection::vec((0..PLAIN.len(), prop::sample::select(AWKWARD)), 1..10)) {
        let (mut names, expected) = (PLAIN, synthesize(&parse(&filled(&PLAIN, ""))).valid);
        for (place, name) in renamings {
            let mut renamed = names;
            renamed[place] = name;
            // A name that is refused, or that makes this another model, is left as it was.
            let is_same = |model: Model| model.warnings().is_empty() && synthesize(&model).valid == expected;
            if Model::parse(&filled(&renamed, ""), &[]).is_ok_and(is_same) {
                names = renamed;
            }
        }
        read_back(&names, &parse(&filled(&names, "")));
    }
}

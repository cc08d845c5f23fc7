//! Small models at the edge of each reduction, where a careless one would give a wrong verdict.

use crate::support::*;

/// `kept` is left open in the state until `finish` reads it.
fn keeper(finishing: &str) -> String {
    format!(
        "type Item = item[6]
        design {{
          event put(i: Item)
          event finish()
          process Keeper {{
            var kept: Item?
            state Empty {{ send put(i) do kept := i -> Full }}
            state Full {{ {finishing} }}
          }}
        }}
        property Ends: after put(_) possible finish()"
    )
}

#[test]
fn one_value_of_an_open_cell_can_be_a_dead_end() {
    let verification = check(&parse(&keeper("send finish() if kept != item3")));
    assert_eq!(failing(&verification), ["Ends"]);
    assert_eq!(
        story(&verification.properties[0].trace),
        ["Keeper: put(item3)"]
    );
}

#[test]
fn each_value_of_an_open_cell_may_have_its_own_way_on() {
    let both = "send finish() if kept != item3  send finish() if kept = item3";
    assert!(check(&parse(&keeper(both))).valid);
}

#[test]
fn a_cell_that_nothing_reads_stays_open() {
    let verification = check(&parse(&keeper("send finish()")));
    assert_eq!((verification.valid, verification.states), (true, 2));
}

/// Eve can learn any of 1,024 sets of keys.
fn leaking(property: &str) -> String {
    format!(
        "data Key = key[10]
        design {{
          event leak(k: Key)
          event show(k: Key)
          process Vault knows Key {{ state On {{ send leak(_) }} }}
          process Eve {{ state On {{ recv leak(_)  send show(_) }} }}
        }}
        property Asked: {property}"
    )
}

#[test]
fn states_that_only_know_less_are_not_explored() {
    let verification = check(&parse(&leaking("possible show(key10)")));
    assert!(
        verification.valid && verification.states < 100,
        "{}",
        verification.states
    );
    assert_eq!(verification.properties[0].trace.len(), 2);
}

#[test]
fn a_state_is_explored_where_a_goal_needs_its_ignorance() {
    let goal =
        "never Eve knows key8 and Eve knows key9 and Eve knows key10 and not (Eve knows key1)";
    let verification = check(&parse(&leaking(goal)));
    assert_eq!(failing(&verification), ["Asked"]);
    assert_eq!(verification.properties[0].trace.len(), 3);
}

//! What the simulator says of a step, and of the state after it.

use crate::support::*;
use mapsynth_core::report::{Simulation, Subject};

const SHELF: &str = "
    type Item = cup | jug
    design {
      event put(i: Item)
      event take(i: Item)
      process Shelf {
        var held: set of Item
        var last: Item?
        var spare: Item?
        state On {
          send put(i) do held += i, last := i
          send take(i) if i in held do held -= i
        }
      }
    }
    property NoJug: never jug in Shelf.held";

fn after(steps: &[&str]) -> Simulation {
    let path = Vec::from_iter(steps.iter().map(|step| format!("Shelf: {step}")));
    let simulation = parse(SHELF).simulate(&Subject::Design, &path).unwrap();
    assert_eq!(simulation.stuck, None);
    simulation
}

#[test]
fn a_step_lists_the_variables_that_it_changes_and_a_state_those_that_hold_something() {
    let simulation = after(&["put(cup)"]);
    let changes = simulation.trace[0].changes.iter();
    assert_eq!(
        Vec::from_iter(changes.map(|it| [&*it.variable, &it.from, &it.to])),
        [["held", "{}", "{cup}"], ["last", "none", "cup"]]
    );
    let held = |simulation: Simulation| {
        let variables = simulation.state.variables.into_iter();
        Vec::from_iter(variables.map(|it| format!("{} = {}", it.name, it.value)))
    };
    assert_eq!(held(simulation), ["held = {cup}", "last = cup"]);
    assert_eq!(held(after(&["put(cup)", "take(cup)"])), ["last = cup"]);
}

#[test]
fn a_property_is_broken_by_one_step_and_stays_broken() {
    let breaking = |simulation: Simulation| {
        let enabled = simulation.enabled.into_iter();
        Vec::from_iter(
            enabled
                .filter(|it| !it.breaks.is_empty())
                .map(|it| it.step.id),
        )
    };
    assert_eq!(breaking(after(&[])), ["Shelf: put(jug)"]);
    assert_eq!(breaking(after(&["put(jug)"])), [""; 0]);
    assert_eq!(
        after(&["put(jug)", "put(cup)", "take(jug)"]).broken,
        ["NoJug"]
    );
}

#[test]
fn steps_with_the_same_labels_keep_their_numbers_when_they_are_taken() {
    let model = parse(
        "design {
          event flip()
          process Coin { state Up { send flip() -> Heads  send flip() -> Tails }  state Heads  state Tails }
        }",
    );
    let first = model.simulate(&Subject::Design, &[]).unwrap();
    let offered = Vec::from_iter(first.enabled.into_iter().map(|it| it.step));
    assert_eq!(ids(&offered), ["Coin: flip()", "Coin: flip() #2"]);
    for step in offered {
        let taken = model.simulate(&Subject::Design, &ids(std::slice::from_ref(&step)));
        assert_eq!(taken.unwrap().trace, [step]);
    }
}

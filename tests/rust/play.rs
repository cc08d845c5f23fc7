//! Playing the attacker in the simulator.

use crate::support::*;
use mapsynth_core::Model;
use mapsynth_core::report::*;

struct Game {
    model: Model,
    subject: Subject,
    path: Vec<String>,
}

impl Game {
    fn new(mapping: &str) -> Game {
        Game {
            model: example("oauth2"),
            subject: named(mapping),
            path: Vec::new(),
        }
    }

    fn now(&self) -> Simulation {
        let simulation = self.model.simulate(&self.subject, &self.path).unwrap();
        assert_eq!(simulation.stuck, None);
        simulation
    }

    fn let_the_honest_move(&mut self) -> Option<Step> {
        let now = self.now();
        let step = now.enabled[now.honest?].step.clone();
        self.path.push(step.id.clone());
        Some(step)
    }

    /// Fills one of Eve's forms: its first move, with some fields changed.
    fn fill(&self, sender: &str, title: &str, changes: &[(&str, &str)]) -> Result<Composed, Error> {
        let now = self.now();
        let is_meant = |it: &Form| [&it.by, &it.sender, &it.title] == ["Eve", sender, title];
        let number = now.forms.iter().position(is_meant).unwrap();
        let form = &now.forms[number];
        let mut values = now.enabled[form.moves[0]].fields.clone();
        for (name, value) in changes {
            let field = form.fields.iter().position(|it| it.name == *name).unwrap();
            values[field] = value.to_string();
        }
        (self.model).compose(&self.subject, &self.path, number, &values)
    }

    fn send(&mut self, sender: &str, title: &str, changes: &[(&str, &str)]) {
        let composed = self.fill(sender, title, changes).unwrap();
        assert_eq!(composed.refusal, None);
        self.path.push(composed.steps[0].step.id.clone());
    }

    /// Alice has a session, and is on the page of Eve, who has a code.
    fn lured(mapping: &str) -> Game {
        let mut game = Game::new(mapping);
        game.let_the_honest_move();
        game.send("Eve", "authorize to AuthServer", &[]);
        game.send("Alice", "request to Eve", &[]);
        game
    }
}

const FORWARD: [(&str, &str); 2] = [("path", "forward"), ("query[0]", "eveCode")];

#[test]
fn eve_has_a_goal_and_each_move_is_in_one_form() {
    let now = Game::lured("plain").now();
    assert_eq!(now.attackers, ["Eve"]);
    let targets: Vec<_> = now.targets.iter().map(|it| &it.property).collect();
    assert_eq!(targets, ["Authenticity"]);

    let mut moves: Vec<usize> = now.forms.iter().flat_map(|it| it.moves.clone()).collect();
    moves.sort_unstable();
    assert_eq!(moves, (0..now.enabled.len()).collect::<Vec<_>>());
    for form in &now.forms {
        for enabled in form.moves.iter().map(|it| &now.enabled[*it]) {
            assert_eq!(
                (&enabled.by, enabled.fields.len()),
                (&form.by, form.fields.len())
            );
            let mut pairs = form.fields.iter().zip(&enabled.fields);
            assert!(pairs.all(|(field, value)| field.values.contains(value)));
        }
    }
}

#[test]
fn honest_parties_finish_the_protocol_by_themselves() {
    let mut game = Game::new("plain");
    let steps: Vec<Step> = std::iter::from_fn(|| game.let_the_honest_move())
        .take(9)
        .collect();
    let events: Vec<_> = steps.iter().map(|it| &it.details[0].event).collect();
    assert_eq!(events, ["initiate", "authorize", "forward", "getToken"]);
}

#[test]
fn a_forged_request_that_is_filled_in_swaps_the_session() {
    let mut game = Game::lured("plain");
    game.send("Alice", "forward to Client", &FORWARD);
    game.let_the_honest_move();
    assert_eq!(game.now().broken, ["Authenticity"]);
}

#[test]
fn under_state_the_same_request_is_refused_with_the_reason() {
    let composed = Game::lured("state").fill("Alice", "initiate to Client", &FORWARD);
    let Composed { steps, refusal, .. } = composed.unwrap();
    let refusal = refusal.unwrap();
    assert_eq!(
        (steps.len(), &*refusal.reason),
        (
            0,
            "Client requires nonce1 in `forward`'s `query[1]`, but it holds nothing"
        )
    );
    assert_eq!(
        line_at(source("oauth2"), &refusal.place.unwrap()),
        "forward.query[1] = nonce(session)"
    );
}

#[test]
fn a_request_that_the_design_turns_down_names_the_guard() {
    let composed =
        Game::new("plain").fill("Eve", "authorize to AuthServer", &[("query[0]", "alice")]);
    assert_eq!(
        composed.unwrap().refusal.unwrap().reason,
        "AuthServer does not accept `authorize(alice, evePwd)` now, as `p = passwordOf(u)` does not hold"
    );
}

#[test]
fn eve_cannot_fill_in_what_she_does_not_know() {
    let composed =
        Game::lured("state").fill("Alice", "initiate to Client", &[("query[1]", "nonce1")]);
    assert_eq!(
        composed,
        Err(Error::Input("Eve cannot put `nonce1` in `query[1]`".into()))
    );
}

#[test]
fn on_the_web_a_server_that_overhears_is_no_attacker_and_the_honest_log_in() {
    let mut game = Game {
        model: example("redirect"),
        subject: named("status_303"),
        path: Vec::new(),
    };
    assert_eq!(game.now().attackers, ["Eve"]);
    let steps = [(); 2].map(|()| game.let_the_honest_move().unwrap());
    assert_eq!(
        steps.map(|it| it.details[0].event.clone()),
        ["login", "callback"]
    );
}

//! Edits that change nothing that matters, or that strengthen the attacker, keep every attack on a
//! model of the web. `MAPSYNTH_CASES` sets how many are tried on each.

use crate::support::*;
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

/// A model with one mapping, `edited`, at its end.
struct Edited {
    source: String,
    /// The lines of that mapping.
    lines: Vec<String>,
    /// Of the design, each with whether it has a password.
    events: Vec<(String, bool)>,
    random: TestRng,
}

impl Edited {
    fn below(&mut self, count: usize) -> usize {
        self.random.next_u32() as usize % count
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    fn shuffle<T>(&mut self, items: &mut [T]) {
        for index in 1..items.len() {
            items.swap(index, self.below(index + 1));
        }
    }

    fn lines_like(&self, start: &str) -> Vec<String> {
        let lines = self.source.lines().filter(|line| line.starts_with(start));
        lines.map(String::from).collect()
    }

    /// Every receiver ignores it, but a login form always has it.
    fn add_public_field(&mut self) {
        self.source += "type Locale = english\nextend Form(locale: Locale?)\n";
        for (event, has_password) in self.events.clone() {
            let value = if has_password { "english" } else { "any" };
            self.lines.push(format!("{event}.form.locale = {value}"));
        }
    }

    fn add_unchecked_cookie(&mut self) {
        self.source +=
            "type Look = plainLook\nextend Jar(look: Cookie?)\nextend Cookies(look: Value?)\n";
        let (event, _) = self.pick(&self.events.clone());
        let attributes = self.pick(&["None, true", "Lax, true", "Lax, false", "Strict, true"]);
        self.lines.push(format!(
            "{event}.setCookie.look = Cookie(plainLook, {attributes})"
        ));
    }

    fn encode_a_secret(&mut self) {
        let kinds = [
            ("password", "Password"),
            ("code", "Code"),
            ("ticket", "Ticket"),
        ];
        let has = |(field, ty): &(&str, &str)| self.source.contains(&format!("{field}: {ty}?"));
        let (field, ty) = self.pick(&Vec::from_iter(kinds.into_iter().filter(has)));
        for line in self.lines_like("extend ") {
            let encoded = line.replace(&format!("{field}: {ty}?"), &format!("{field}: Encoded?"));
            self.source = self.source.replace(&line, &encoded);
        }
        for (before, after) in [
            (&*format!("{field}: "), ""),
            ("Form(", ")"),
            ("Query(", ")"),
        ] {
            let (old, new) = (
                format!("{before}{field}{after}"),
                format!("{before}base64({field}){after}"),
            );
            self.source = self.source.replace(&old, &new);
        }
        assert!(self.source.contains("base64("));
        self.source += &format!("function base64(plain: {ty}): Encoded reveals plain\n");
    }

    fn rename(&mut self) {
        let names = [
            "Alice", "Eve", "alicePwd", "Session", "Password", "login", "callback", "client",
        ];
        for name in names {
            let new = format!("{}{name}", self.pick(&["a_", "Z", "é"]));
            let rename = |text: &str| {
                let words = text.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_');
                let renamed = words.map(|word| match word.strip_prefix(name) {
                    Some(rest) if !rest.starts_with(|c: char| c.is_alphanumeric() || c == '_') => {
                        format!("{new}{rest}")
                    }
                    _ => word.into(),
                });
                renamed.collect::<String>()
            };
            self.source = rename(&self.source);
            self.lines = self.lines.iter().map(|line| rename(line)).collect();
        }
    }

    fn reorder(&mut self) {
        for start in ["deploy ", "data ", "  event "] {
            let mut others = self.lines_like(start);
            self.shuffle(&mut others);
            let line = |line: &str| if line.starts_with(start) { others.remove(0) } else { line.into() } + "\n";
            self.source = self.source.lines().map(line).collect();
        }
        for line in [
            self.lines_like("extend Path = "),
            self.lines_like("extend Host = "),
        ]
        .concat()
        {
            let (start, members) = line.split_once(" = ").unwrap();
            let mut members = Vec::from_iter(members.split(" | "));
            self.shuffle(&mut members);
            self.source = self
                .source
                .replace(&line, &format!("{start} = {}", members.join(" | ")));
        }
    }

    fn strengthen_the_attacker(&mut self) {
        let hosts = self.lines_like("extend Host = ").concat();
        let host = self.pick(&Vec::from_iter(
            hosts["extend Host = ".len()..].split(" | "),
        ));
        let sibling = format!("sibling = {host}");
        let mut powers = vec!["network = true", "tampers = true", "logs = true"];
        // She has one sibling, so another would not be one more.
        powers.extend((!self.source.contains("sibling =")).then_some(&*sibling));
        let power = self.pick(&powers);
        self.lines.push(power.into());
    }

    fn add_a_session(&mut self) {
        self.source = self.source.replace("[2]", "[3]");
    }
}

type Edit = (&'static str, fn(&mut Edited));

/// `rename` is last, as the others look for names.
const EDITS: [Edit; 7] = [
    ("a public field", Edited::add_public_field),
    ("a cookie", Edited::add_unchecked_cookie),
    ("an encoding", Edited::encode_a_secret),
    ("a stronger attacker", Edited::strengthen_the_attacker),
    ("a session", Edited::add_a_session),
    ("another order", Edited::reorder),
    ("other names", Edited::rename),
];

/// Without its space, and with only these properties, so that a search ends at their attacks.
fn asking_only(source: &str, properties: &[&str]) -> String {
    let mut is_kept = true;
    let lines = source.lines().filter(|line| {
        if line.starts_with(char::is_alphabetic) {
            let name = line
                .strip_prefix("property ")
                .and_then(|it| it.split(':').next());
            is_kept = !line.starts_with("synthesize")
                && name.is_none_or(|name| properties.contains(&name));
        }
        is_kept
    });
    let text: String = lines.map(|line| format!("{line}\n")).collect();
    text.replace("extend Query(\n  ", "extend Query(")
        .replace("extend Form(\n  ", "extend Form(")
}

fn attacks_survive(source: &str) {
    let cases = std::env::var("MAPSYNTH_CASES").map_or(EDITS.len(), |it| it.parse().unwrap());
    let (model, mut attacked) = (parse(source), Vec::new());
    for mapping in model.outline().mappings {
        let verification = verify(&model, &mapping.name);
        let is_safety = |name: &&str| {
            ["never", "always"]
                .iter()
                .any(|it| source.contains(&format!("property {name}: {it}")))
        };
        let broken = Vec::from_iter(failing(&verification).into_iter().filter(is_safety));
        if !broken.is_empty() {
            attacked.push((mapping.name, asking_only(source, &broken)));
        }
    }
    let events = source
        .lines()
        .filter_map(|line| line.strip_prefix("  event ")?.split_once('('));
    let events =
        Vec::from_iter(events.map(|(name, rest)| (name.into(), rest.contains("Password"))));
    for seed in 0..cases {
        let (base, source) = &attacked[seed % attacked.len()];
        let mut model = Edited {
            source: source.clone(),
            lines: Vec::new(),
            events: events.clone(),
            random: TestRng::from_seed(
                RngAlgorithm::ChaCha,
                &(seed as u64).to_le_bytes().repeat(4),
            ),
        };
        let mut made = Vec::new();
        for (index, (name, edit)) in EDITS.iter().enumerate() {
            if index == seed % EDITS.len() || model.below(4) == 0 {
                edit(&mut model);
                made.push(name);
            }
        }
        let text = format!(
            "{}mapping edited extends {base} {{\n{}\n}}",
            model.source,
            model.lines.join("\n")
        );
        for property in verify(&parse(&text), "edited").properties {
            assert!(
                !property.holds,
                "with {made:?}, {base} has {} (seed {seed}):\n{text}",
                property.name
            );
        }
    }
}

#[test]
fn every_attack_on_an_example_survives() {
    let examples = mapsynth_examples::EXAMPLES.iter();
    let on_the_web = Vec::from_iter(examples.filter(|it| it.source.contains("\nuse web\n")));
    assert!(on_the_web.len() >= 6);
    for example in on_the_web {
        attacks_survive(example.source);
    }
}

#[test]
fn every_attack_on_a_case_survives() {
    attacks_survive(include_str!("../cases/web/username.msyn"));
    attacks_survive(include_str!("../cases/web/hidden-field.msyn"));
    attacks_survive(include_str!("../cases/web/login-csrf.msyn"));
    attacks_survive(include_str!("../cases/web/second-tab.msyn"));
    attacks_survive(include_str!("../cases/web/implicit.msyn"));
}

//! The best mapping as its defences, and the other ways.

use super::valid_set::{constraints, headline, statistics};
use super::{against, counted, indented, left_out};
use mapsynth_core::report::*;

pub fn best_first(synthesis: &Synthesis, advice: &Advice, ways: &[OtherWay]) -> String {
    let changes = advice.defences.iter().filter(|it| it.is_change).count();
    let mut text = headline(synthesis);
    text += &match (&advice.base, changes) {
        (Some(base), 1..) => format!(
            "\nThe best makes {} to `{base}`.",
            counted(changes, "change")
        ),
        _ => "\nThe best follows.".into(),
    };
    if let Some(Declared {
        name, description, ..
    }) = &advice.known_as
    {
        text += format!(" It is the model's mapping `{name}`. {description}").trim_end();
    }
    text += "\n";
    text.extend((1..).zip(&advice.defences).map(defence));
    text += &against("It goes against", &advice.against);
    text += &format!("\n{}\n", advice.mapping);
    if !ways.is_empty() {
        text += "Other ways:\n";
        text.extend(ways.iter().map(other_way));
    }
    if synthesis.valid.is_none() {
        text += constraints(synthesis).trim_start();
    }
    text += &left_out(&synthesis.census);
    text + "--alternatives N lists constraints; `export --format guide` has each attack in full.\n"
        + &statistics(&synthesis.stats)
}

fn defence((number, defence): (usize, &Defence)) -> String {
    let reason = match (&defence.threat, &defence.preference) {
        (Some(threat), _) => {
            let backup = threat.backup.as_ref().map(|it| format!(", as `{it}` does"));
            let step = threat
                .trace
                .get(threat.key_step)
                .map(|it| format!(": {}", it.story));
            let (backup, step) = (backup.unwrap_or_default(), step.unwrap_or(".".into()));
            format!("It stops an attack on {}{backup}{step}", threat.property)
        }
        (_, Some(it)) => format!("It follows `prefer {}`. {}", it.text, it.description),
        _ if defence.is_needed => "It does not work without this.".into(),
        _ => return format!("{number:3}. {}\n", defence.sentence),
    };
    format!(
        "{number:3}. {}\n     {}\n",
        defence.sentence,
        reason.trim_end()
    )
}

fn other_way(way: &OtherWay) -> String {
    let mut line = format!("Without `{}`: {}.", way.without, way.settings.join(", "));
    if !way.rests_on.is_empty() {
        line += &format!(" It then rests on `{}`.", way.rests_on.join("` and `"));
    }
    let objections = way.against.iter().map(|it| match &*it.description {
        "" => format!("  But it goes against `prefer {}`.\n", it.text),
        reason => format!("  But: {reason}\n"),
    });
    indented(&format!("{line}\n{}", objections.collect::<String>()))
}

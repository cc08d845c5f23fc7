//! Random mappings, and spaces of them.

use super::terms::Ty::{self, *};
use super::{Event, Writer};
use std::{format, string::String, vec, vec::Vec};

/// The left side of a rule.
struct Left {
    event: Event,
    fields: Vec<String>,
}

/// A platform label, with a filling for each field.
struct Image {
    event: Event,
    fields: Vec<String>,
}

impl Left {
    /// What a field of the request, or else of the results, can be filled from.
    fn names(&self, in_results: bool) -> Vec<(String, Ty)> {
        let results = self.event.results.iter().filter(|_| in_results);
        let fields = self.event.parameters.iter().chain(results);
        fields.flat_map(|(name, ty)| ty.spread(name)).collect()
    }

    /// ` by m`, if it has such a parameter.
    fn by(&self) -> Option<&'static str> {
        let plain = matches!(self.event.parameters.first(), Some((_, Tag | Key)));
        (plain && self.fields[0] == "m").then_some(" by m")
    }
}

impl Writer {
    /// One for the whole event, or one for each of some values of its first parameter.
    fn left_sides(&mut self, event: &Event) -> Vec<Left> {
        let names: Vec<String> = event.fields().map(|field| field.0.into()).collect();
        let cases = match event.parameters.first() {
            Some((_, Tag)) if self.rng.chance(30) => vec!["tag1", "tag2"],
            Some((_, Key | MaybeKey)) if self.rng.chance(25) => vec!["key1", "key2"],
            _ => vec![""],
        };
        let left = |case: &str| {
            let mut fields = names.clone();
            if !case.is_empty() {
                fields[0] = case.into();
            }
            Left {
                event: event.clone(),
                fields,
            }
        };
        cases.into_iter().map(left).collect()
    }

    fn filling(&mut self, left: &Left, target: &Event, ty: Ty, in_results: bool) -> String {
        let (names, takes_keys) = (left.names(in_results), ty.meets(Key));
        if ty == Value && self.modernly(25) {
            let [tag, key] = [Tag, Key].map(|ty| {
                self.name_for(ty, &names)
                    .unwrap_or_else(|| self.constant(ty))
            });
            return format!("seal({tag}, {key})");
        }
        let echoed = target.parameters.iter().rfind(|field| field.1.meets(ty));
        let written = match self.rng.below(12) {
            0 | 1 => Some("any".into()),
            2..=4 if in_results => echoed.map(|field| format!("echo {}", field.0)),
            5 | 6 if takes_keys => match self.name_for(Key, &names) {
                Some(key) => Some(format!("next({key})")),
                None => self
                    .name_for(Tag, &names)
                    .map(|tag| format!("keyOf({tag})")),
            },
            5 | 6 if ty == MaybePair => {
                let [tag, key] = [Tag, Key].map(|ty| self.filling(left, target, ty, in_results));
                Some(format!("Pair({tag}, {key})"))
            }
            5..=7 if ty == Keys => {
                let items = [(); 2].map(|()| self.filling(left, target, MaybeKey, in_results));
                Some(format!("[{}]", items.join(", ")))
            }
            7 | 8 => self.name_for(ty, &names),
            9 | 10 if !matches!(ty, Address | Tag | Key) => Some("none".into()),
            _ => None,
        };
        written.unwrap_or_else(|| self.constant(ty))
    }

    /// With this chance, each parameter is put in a field that can hold it, if one is left.
    fn image(&mut self, left: &Left, carrying: usize) -> Image {
        let needs_results = !left.event.results.is_empty() && self.rng.chance(90);
        let choices = if needs_results {
            1
        } else {
            self.platform.len()
        };
        let event = self.rng.pick(&self.platform[..choices]).clone();
        let mut fields: Vec<Option<String>> = vec![None; event.fields().count()];
        fields[0] = self
            .rng
            .chance(88)
            .then(|| format!("port{}", left.event.receiver + 1));
        let halves = [
            (&left.event.parameters, &event.parameters, 0),
            (&left.event.results, &event.results, event.parameters.len()),
        ];
        for (carried, carriers, offset) in halves {
            let whole = carriers.iter().any(|field| field.1 == MaybePair);
            let pieces = carried.iter().flat_map(|(name, ty)| match ty {
                Pair | MaybePair if !whole => ty.spread(name).split_off(1),
                _ => vec![(String::from(*name), *ty)],
            });
            for (name, ty) in pieces {
                let free = (0..carriers.len())
                    .find(|index| fields[offset + index].is_none() && carriers[*index].1.meets(ty));
                if let Some(index) = free.filter(|_| self.rng.chance(carrying)) {
                    let is_sealed = ty == Key && carriers[index].1 == Value && self.modernly(50);
                    fields[offset + index] = Some(match is_sealed {
                        true => format!("seal({}, {name})", self.constant(Tag)),
                        false => name,
                    });
                }
            }
        }
        if event.parameters.get(2) == Some(&("body", Value))
            && fields[2].is_none()
            && self.modernly(40)
        {
            fields[2] = Some("echo head".into());
        }
        let filled =
            fields
                .into_iter()
                .zip(event.fields())
                .enumerate()
                .map(|(index, (text, field))| {
                    text.unwrap_or_else(|| {
                        self.filling(left, &event, field.1, index >= event.parameters.len())
                    })
                });
        Image {
            fields: filled.collect(),
            event,
        }
    }

    fn image_text(&mut self, left: &Left, carrying: usize) -> String {
        let image = self.image(left, carrying);
        image.event.call(&image.fields)
    }

    pub(super) fn mapping(&mut self, name: &str) -> String {
        let mut text = format!("mapping {name} {{\n");
        if self.modernly(60) {
            text += &format!("  flag = {}\n", self.constant(Flag));
        }
        for event in &self.design.clone() {
            for left in self.left_sides(event) {
                let image = match self.rng.below(20) {
                    0 => continue,
                    1 => "unmapped".into(),
                    _ => self.image_text(&left, 85),
                };
                text += &format!("  {} -> {image}\n", event.call(&left.fields));
            }
        }
        text + "}\n"
    }

    /// Opens one field. Returns its name and its options, if it lists them.
    fn open(
        &mut self,
        left: &Left,
        image: &mut Image,
        by: &str,
    ) -> Option<(&'static str, Vec<String>)> {
        let index = self.rng.below(image.fields.len());
        let ((name, ty), in_results) = (
            image.event.fields().nth(index)?,
            index >= image.event.parameters.len(),
        );
        if image.fields[index].contains('?') {
            return None;
        }
        if ty != MaybePair && by.is_empty() && self.rng.chance(30) {
            image.fields[index] = "?".into();
            return None;
        }
        let mut options = self.some(2, 20, |this| {
            this.filling(left, &image.event, ty, in_results)
        });
        options.push(image.fields[index].clone());
        if ty == MaybePair && self.rng.chance(30) {
            options.push("Pair(?, key1)".into());
        }
        if ty == Value && self.modernly(20) {
            options.push("seal(?, key2)".into());
        }
        options.sort();
        options.dedup();
        image.fields[index] = format!("?{by} in {{{}}}", options.join(", "));
        options.retain(|option| !option.contains('?'));
        (options.len() > 1 && ty != MaybePair && ty != Keys).then_some((name, options))
    }

    pub(super) fn synthesize(&mut self) -> String {
        let (mut text, mut tests) = (String::from("synthesize {\n"), Vec::new());
        let mut decisions_left = 3 + self.rng.below(2);
        if self.modernly(70) {
            decisions_left -= 1;
            text += "  flag = ?\n";
        }
        // A hash does not carry its argument.
        if self.modernly(60) {
            for event in self
                .design
                .iter()
                .filter(|event| !event.parameters.is_empty())
            {
                text += &format!("  may drop {}.m\n", event.name);
            }
        }
        for event in &self.design.clone() {
            let lefts = self.left_sides(event);
            for left in &lefts {
                let by = left
                    .by()
                    .filter(|_| decisions_left > 1 && self.rng.chance(30));
                let (cost, by) = (1 + usize::from(by.is_some()), by.unwrap_or_default());
                let mut image = self.image(left, 100);
                let written = image.event.call(&image.fields);
                let leaves = event.fields().flat_map(|(name, ty)| ty.spread(name));
                let fits = leaves.count() < image.fields.len();
                let right = if decisions_left >= cost && self.rng.chance(if fits { 15 } else { 60 })
                {
                    decisions_left -= cost;
                    if lefts.len() == 1 && left.event.parameters.len() < 2 {
                        tests.push(format!("{}.b != unmapped", event.name));
                    }
                    format!(
                        "?{by} in {{{written}, {}, unmapped}}",
                        self.image_text(left, 90)
                    )
                } else {
                    for by in [by, ""].into_iter().take(1 + self.rng.below(2)) {
                        if decisions_left < cost {
                            break;
                        }
                        decisions_left -= if by.is_empty() { 1 } else { cost };
                        let listed = self.open(left, &mut image, by);
                        if let Some((field, options)) = listed.filter(|_| lefts.len() == 1) {
                            let (relation, option) =
                                (*self.rng.pick(&["=", "!="]), self.rng.pick(&options));
                            let test = format!("{}.b.{field} {relation} {option}", event.name);
                            tests.push(match (by, event.parameters.first()) {
                                ("", _) => test,
                                (_, Some((_, Tag))) => {
                                    format!("({}.a.m = tag1 => {test})", event.name)
                                }
                                _ => format!("({}.a.m != key1 or {test})", event.name),
                            });
                        }
                    }
                    image.event.call(&image.fields)
                };
                text += &format!("  {} -> {right}\n", event.call(&left.fields));
            }
        }
        while !tests.is_empty() && self.rng.chance(40) {
            let [first, second] = [(); 2].map(|()| self.rng.pick(&tests));
            let joint = *self.rng.pick(&["=>", "=>", "or", "and"]);
            text += &format!("  where {first} {joint} {second}\n");
        }
        text + "}\n"
    }
}

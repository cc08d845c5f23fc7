//! The valid set for people: what all its mappings share, and then one alternative or maximal constraint at a time.

use super::reasons::Reasons;
use crate::{
    App,
    engine::requests::{MappingText, Solve},
    jobs::{Answer, use_query},
    use_app,
    views::{
        mapping::{Adopt, ConstraintPicture, against},
        segments::{segments, set, toggle},
    },
    widgets::{count, grouped, notation, with_code},
};
use mapsynth_core::report::{Alternative, Constraint, Synthesis};
use std::rc::Rc;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub answer: Rc<Answer<Solve>>,
    pub onmore: Callback<MouseEvent>,
}

/// One of the two ways to list the valid set.
struct Listing<'a> {
    /// The setting that holds the number on show.
    key: &'static str,
    title: &'static str,
    noun: &'static str,
    entries: Vec<&'a Constraint>,
    /// Empty for the maximal constraints.
    alternatives: &'a [Alternative],
    has_more: bool,
    caption: String,
}

impl<'a> Listing<'a> {
    fn of(synthesis: &'a Synthesis, wants_constraints: bool) -> Self {
        let valid = synthesis.valid.as_deref().unwrap_or_default();
        match synthesis.overview.as_ref().filter(|_| !wants_constraints) {
            Some(overview) => Listing {
                key: "alternative",
                title: "Alternatives",
                noun: "Alternative",
                entries: overview.alternatives.iter().map(|it| &it.constraint).collect(),
                alternatives: &overview.alternatives,
                has_more: overview.covered != valid,
                caption: format!(
                    "The best comes first. With their swaps they hold {} of the {}{}.",
                    if overview.covered == valid { "all".into() } else { grouped(&overview.covered) },
                    grouped(valid),
                    if overview.overlap { ", and they overlap, so their sizes do not add up" } else { "" },
                ),
            },
            None => Listing {
                key: "constraint",
                title: "Maximal constraints",
                noun: "Constraint",
                entries: synthesis.constraints.iter().collect(),
                alternatives: &[],
                has_more: synthesis.more == Some(true),
                caption: "No option can be added to one. They can overlap, so their sizes need not add up.".into(),
            },
        }
    }

    /// Counts from 1.
    fn chosen(&self, app: &App) -> usize {
        let wanted = app
            .focus()
            .settings
            .get(self.key)
            .and_then(|number| number.parse().ok());
        wanted
            .filter(|number| (1..=self.entries.len()).contains(number))
            .unwrap_or(1)
    }

    fn buttons(&self, app: &App) -> Html {
        let key = self.key;
        let button = |(number, constraint): (usize, &&Constraint)| {
            let choose = app.callback(move |app, _| set(app, key, Some(number.to_string())));
            let remark = if constraint.against.is_empty() {
                ""
            } else {
                ", not preferred"
            };
            toggle(
                &format!("{number}: {}{remark}", count(&constraint.size, "mapping")),
                number == self.chosen(app),
                choose,
            )
        };
        segments(self.title, (1..).zip(&self.entries).map(button).collect())
    }
}

#[component]
pub(super) fn Constraints(props: &Props) -> Html {
    let (app, synthesis) = (use_app(), &props.answer.value);
    let wants_constraints = app.focus().settings.contains_key("constraint");
    let listing = Listing::of(synthesis, wants_constraints);
    let number = listing.chosen(&app);
    // Options are numbered, so they mean nothing to a model whose space has been edited since.
    let is_current = app
        .model
        .as_ref()
        .is_some_and(|model| model.only_adds_mappings_to(&props.answer.model));
    let constraint = listing.entries.get(number - 1);
    let request = constraint.filter(|_| is_current).map(|it| MappingText {
        member: it.member.clone(),
        name: "synthesized".into(),
    });
    let mapping = use_query(request.clone());
    let mapping = mapping
        .answer
        .as_ref()
        .filter(|answer| Some(&answer.request) == request.as_ref());
    let Some(constraint) = constraint else {
        return Html::default();
    };

    let common = synthesis
        .overview
        .as_ref()
        .map_or(&[][..], |overview| &overview.common);
    let alternative = listing
        .alternatives
        .get(number - 1)
        .filter(|it| it.variants > 1);
    let preferences = |indexes: &[usize]| {
        Vec::from_iter(indexes.iter().map(|index| &synthesis.preferences[*index]))
    };
    let other_listing = app.callback(move |app, _| {
        set(app, "alternative", wants_constraints.then(|| "1".into()));
        set(app, "constraint", (!wants_constraints).then(|| "1".into()));
    });
    html! {
        <>
            if !common.is_empty() {
                <h2 class="section">{ "Every secure mapping has" }</h2>
                <ul class="common" aria-label="What every secure mapping has">
                    for line in common {
                        <li><code>{ line }</code></li>
                    }
                </ul>
            }
            if listing.entries.len() > 1 || listing.has_more || synthesis.constraints.len() > 1 {
                <div class="row">
                    <h2 class="section">{ listing.title }</h2>
                    { listing.buttons(&app) }
                    if listing.has_more {
                        <button class="small" onclick={&props.onmore}>{ "List more" }</button>
                    }
                </div>
                <p class="caption">
                    { &listing.caption }{ " " }
                    <button class="link" onclick={other_listing}>
                        { if wants_constraints { "Show the alternatives" } else { "Show the maximal constraints" } }
                    </button>
                </p>
            } else {
                <h2 class="section">{ "The maximal constraint" }</h2>
            }
            <div class="panel">
                { against("This goes", preferences(&constraint.against)) }
                { against("Some of these go", preferences(&constraint.partly_against)) }
                { notation(&constraint.readable) }
                <p class="caption">
                    { "Every mapping that meets this is secure. " }<code>{ "a" }</code>{ " is the design’s label, and " }
                    <code>{ "b" }</code>{ " is the platform label that carries it." }
                </p>
                if let Some(Alternative { variants, interchangeable, .. }) = alternative {
                    <p class="caption">
                        { with_code(&format!("It stands for {variants} that differ only in which field is used. These can trade places: {}.", interchangeable.join("; "))) }
                    </p>
                }
            </div>
            if is_current {
                <ConstraintPicture title={format!("{} {number} as a picture", listing.noun)} options={constraint.options.clone()} />
                <Reasons answer={&props.answer} options={constraint.options.clone()} />
            }
            if let Some(mapping) = mapping {
                <div class="toolbar spread">
                    <h2 class="section">{ "Its best mapping" }</h2>
                    <Adopt label="Use this one" text={mapping.value.clone()} />
                </div>
                <pre>{ &mapping.value }</pre>
            }
        </>
    }
}

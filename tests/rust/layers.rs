//! The shape of the core, read from its source: docs/architecture.md draws it.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

/// The modules of a folder, from the bottom up. Each imports only from those before it.
const ORDERS: &[(&str, &[&str])] = &[
    (
        "",
        &[
            "algebra",
            "report",
            "budget",
            "text",
            "warnings",
            "language",
            "reference",
            "explain",
            "engine",
            "verify",
            "answer",
            "synthesis",
            "editor",
            "model",
            "tests",
        ],
    ),
    ("language", &["syntax", "program", "check"]),
    ("engine", &["ablation", "sets", "sat", "step", "search"]),
];

fn core() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../core/src")
}

fn files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|it| files(&it.unwrap().path())).collect(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

/// The first words of the paths that follow `prefix`: `a` and `c` of `prefix{a::b, c}`.
fn named_after(prefix: &str, code: &str) -> BTreeSet<String> {
    let word = |text: &str| -> String {
        let letters = text.trim_start().chars();
        letters
            .take_while(|c| c.is_alphanumeric() || *c == '_')
            .collect()
    };
    let mut names = BTreeSet::new();
    for rest in code.split(prefix).skip(1) {
        names.insert(word(rest));
        let mut depth = 0;
        for (at, c) in rest.char_indices() {
            depth += i32::from(c == '{') - i32::from(c == '}');
            match (depth, c) {
                (..=0, _) => break,
                (1, '{' | ',') => names.extend([word(&rest[at + 1..])]),
                _ => {}
            }
        }
    }
    names
}

/// What a module's files name in the folder that holds it.
fn imports(folder: &str, module: &str) -> BTreeSet<String> {
    let (root, mut names) = (core().join(folder), BTreeSet::new());
    for file in files(&root.join(module)) {
        let text = fs::read_to_string(&file).unwrap();
        let code: String = text
            .lines()
            .filter(|line| !line.trim().starts_with("//"))
            .collect();
        let depth = file.strip_prefix(&root).unwrap().components().count();
        let depth = depth - usize::from(file.ends_with("mod.rs"));
        names.extend(named_after(&"super::".repeat(depth), &code));
        names.extend(named_after(
            &format!("crate::{folder}::").replace("::::", "::"),
            &code,
        ));
    }
    names
}

#[test]
fn imports_are_read_from_groups_and_from_plain_paths() {
    let names = named_after("crate::", "use crate::{a::{x, y}, b}; crate::c::f(z, w)");
    assert_eq!(Vec::from_iter(names), ["", "a", "b", "c"]);
    assert!(imports("engine", "search").contains("step"));
}

#[test]
fn imports_run_one_way() {
    for (folder, order) in ORDERS {
        for entry in fs::read_dir(core().join(folder)).unwrap() {
            let path = entry.unwrap().path();
            let module = path.file_stem().unwrap().to_str().unwrap();
            if ["lib", "mod"].contains(&module) {
                continue;
            }
            let place = order.iter().position(|it| *it == module);
            let place = place.unwrap_or_else(|| panic!("give `{module}` its place in ORDERS"));
            let imports = imports(folder, module);
            for above in &order[place + 1..] {
                assert!(!imports.contains(*above), "`{module}` imports `{above}`");
            }
            // The crate's root exports these from the top layers.
            for (name, home) in [("Solutions", "synthesis"), ("Model", "model")] {
                let is_below = order[place + 1..].contains(&home);
                assert!(
                    !(is_below && imports.contains(name)),
                    "`{module}` imports `{name}`"
                );
            }
        }
    }
}

#[test]
fn the_engine_and_its_references_share_only_the_program() {
    assert!(!imports("", "engine").contains("reference"));
    assert!(!imports("", "reference").contains("engine"));
}

#[test]
fn only_the_warnings_module_makes_warnings() {
    for file in files(&core()) {
        let makes = fs::read_to_string(&file)
            .unwrap()
            .contains("severity: Severity::Warning");
        assert_eq!(makes, file.ends_with("warnings/mod.rs"), "{file:?}");
    }
}

/// Programs match on the names, so one cannot change without the manual showing it.
#[test]
fn the_manual_lists_each_warning_by_its_name() {
    let mut declared = BTreeSet::new();
    for file in files(&core().join("warnings")) {
        let text = fs::read_to_string(file).unwrap();
        let heads = text.lines().filter(|line| line.ends_with("):"));
        declared.extend(heads.map(|head| head.trim().split('(').next().unwrap().to_owned()));
    }
    let rows = include_str!("../../docs/warnings.md").lines();
    let listed =
        rows.filter_map(|row| Some(row.strip_prefix("| `")?.split('`').next()?.to_owned()));
    assert_eq!(declared, listed.collect());
}

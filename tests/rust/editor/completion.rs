//! Completion offers what fits the place.

use mapsynth_core::editor::complete;
use mapsynth_examples::{LIBRARIES, STARTERS};

fn starter(library: Option<&str>) -> &'static str {
    let mut starters = STARTERS.iter();
    starters.find(|it| it.library == library).unwrap().source
}

/// The words at the `¦` of `edit`, which takes the place of `old` in a starter.
fn offered(library: Option<&str>, old: &str, edit: &str) -> Vec<String> {
    assert!(starter(library).contains(old), "{old}");
    let text = starter(library).replacen(old, edit, 1);
    let found = complete(&text.replace('¦', ""), LIBRARIES, text.find('¦').unwrap());
    found.into_iter().map(|it| it.text).collect()
}

#[test]
fn each_place_gets_the_words_that_fit_it() {
    let rule = "signal(p, radio)";
    for (old, edit, words) in [
        ("Key on Sender", "Key on ¦", "Sender Receiver Antenna"),
        ("Key on Sender", "Key on Se¦", "Sender Receiver Antenna"),
        ("= Antenna", "= ¦", "Key Lock Sender Receiver Antenna"),
        ("send unlock(p)", "send ¦", "unlock"),
        ("recv signal(..)", "recv s¦", "signal"),
        ("-> Open", "-> O¦", "Shut Open if"),
        ("over: radio", "over: ¦", "radio wire"),
        ("over: Medium", "over: ¦", "Pin Medium Bool Value Node set"),
        (rule, "s¦", "signal unmapped"),
        (rule, "signal(p, ¦)", "p radio wire any echo over"),
        (rule, "signal(over: wire, ¦)", "p"),
        (
            rule,
            "signal(p, over: ? in {wire, ¦})",
            "p radio wire any echo",
        ),
        ("unlock.over = ?", "unlock.¦", "p over"),
        ("unlock.over = ?", "unlock.over = ¦", "radio wire any echo"),
        ("extends plain", "extends ¦", "plain"),
        (
            "possible Lock at Open",
            "possible Lock at Open without ¦",
            "Key Lock Thief",
        ),
        ("state Open", "state Op¦", ""),
        ("radio | wire", "radio | wi¦", ""),
        ("(p: Pin)", "(p: Pin, pi¦)", ""),
    ] {
        assert_eq!(offered(None, old, edit).join(" "), words, "{edit}");
    }
}

#[test]
fn a_field_of_a_library_gets_its_values_however_deep_it_lies() {
    let line = "buy.method = ?";
    for (old, edit, fit, misfit) in [
        ("use web", "use ¦", "web", "Shop"),
        ("Shop on Server(shop)", "Shop on ¦", "Browser", "Alice"),
        ("Server(shop)", "Server(¦)", "shop", "login"),
        ("sameSite: None", "sameSite: ¦", "Lax", "POST"),
        ("Form(password))", "Form(¦))", "alicePwd", "aliceSession"),
        (line, "buy.method = ¦", "GET", "Lax"),
        (line, "login.setCookie.sid.¦", "sameSite", "method"),
        (line, "login.setCookie.sid.secure = ¦", "true", "shop"),
        (line, "login.form.¦", "password", "sid"),
    ] {
        let words = offered(Some("web"), old, edit);
        let has = |word| words.iter().any(|it| it == word);
        assert!(has(fit) && !has(misfit), "{edit}: {words:?}");
    }
    let words = offered(Some("http"), "body: password", "query: [none, ¦]").join(" ");
    assert!(
        words.contains("aliceSession") && words.contains("token") && !words.contains("POST"),
        "{words}"
    );
}

#[test]
fn no_place_in_a_text_that_is_cut_short_is_too_odd_to_complete() {
    let source = starter(None);
    for end in 0..source.len() {
        for text in [&source[..end], &source[end..]] {
            for word in complete(text, LIBRARIES, text.len().min(end)) {
                assert!(!word.text.is_empty());
            }
        }
    }
}

//! The models that a new one starts from.

use crate::support::*;
use mapsynth_examples::STARTERS;

#[test]
fn each_starter_has_an_attack_a_cure_and_no_warning() {
    for starter in STARTERS {
        let model = parse(starter.source);
        assert_eq!(model.libraries(), Vec::from_iter(starter.library));
        assert_eq!(model.warnings(), []);
        assert!(check(&model).valid, "{}", starter.summary);
        assert_eq!(failing(&verify(&model, "plain")).len(), 1);
        assert!(!constraints(&synthesize(&model)).is_empty());
    }
}

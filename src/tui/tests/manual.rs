//! What the README and the manual say of the stepper is what it does.

use super::Stepper;
use crate::messages::Locale;
use crate::tui::keys;

#[test]
fn the_readme_shows_a_real_screen() {
    let screen = Stepper::sample("saved-environments").sized(96, 23).keys("llllll{Tab}{Down}{Down}{Enter}").screen();
    assert!(include_str!("../../../README.md").contains(&screen), "the README should show\n{screen}");
}

#[test]
fn the_manual_lists_every_key() {
    for (key, _) in keys::all().flat_map(|binding| binding.keys) {
        let name = format!("`{}`", key.name().text(Locale::English));
        assert!(include_str!("../../../docs/stepper.md").contains(&name), "{name}");
    }
}

#[test]
fn the_tour_goes_as_told() {
    let mut stepper = Stepper::sample("saved-environments");
    stepper
        .keys("lllllllll{Tab}{Enter}")
        .shows("x is 100 in there")
        .keys("{Esc}{Down}{Down}{Enter}")
        .shows("x is 200 in there");
    stepper.keys("{Esc}{Esc}{Left}{Left}w").click("x is 200").shows("the closure made here saves ρ1");
    stepper.keys("w").shows("the binding at 3:1").keys("WW").shows("line 8 of 10");
    stepper
        .keys("s")
        .click("double")
        .keys("b")
        .click("calls of double")
        .keys("ccc")
        .shows("└ (double 1)")
        .lacks("[x=3]env");
}

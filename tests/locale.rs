//! Which language the environment asks for.

use std::process::Command;

#[test]
fn language_is_a_list_that_the_c_locale_ignores() {
    let (english, spanish) = ("is not bound", "no tiene ligadura");
    for (variables, expected) in [
        ("LANG=es_CO.UTF-8", spanish),
        ("LANG=en_US.UTF-8 LANGUAGE=es", spanish),
        ("LANG=ca_ES.UTF-8 LANGUAGE=ca::es_ES:en", spanish),
        ("LANG=es_CO.UTF-8 LANGUAGE=fr:en:es", english),
        ("LANG=es_CO.UTF-8 LANGUAGE=fr", english),
        ("LANG=es_CO.UTF-8 LANGUAGE= LC_ALL=", spanish),
        ("LANG=es_CO.UTF-8 LANGUAGE=es LC_ALL=C", english),
        ("LANG=C.UTF-8 LANGUAGE=es", english),
        ("LANG=es_CO.UTF-8 LANGUAGE=es LC_MESSAGES=POSIX", english),
        ("LANG=es_CO.UTF-8 LC_MESSAGES=fr_FR.UTF-8", english),
        ("LANG=C LC_MESSAGES=es_MX", spanish),
        #[cfg(target_os = "linux")]
        ("LANGUAGE=es", english),
    ] {
        let output = Command::new(env!("CARGO_BIN_EXE_valueof"))
            .args(["run", "-e", "lost"])
            .env_clear()
            .envs(variables.split(' ').map(|setting| setting.split_once('=').unwrap()))
            .output()
            .unwrap();
        assert!(String::from_utf8_lossy(&output.stderr).contains(expected), "{variables}");
    }
}

//! Which language the user reads.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Locale {
    #[default]
    English,
    Spanish,
}

impl Locale {
    /// Reads a tag such as `es`, `es-CO` or `es_MX.UTF-8`. `None` for a language that has no messages.
    pub fn from_tag(tag: &str) -> Option<Self> {
        match language_of(tag).to_ascii_lowercase().as_str() {
            "en" | "c" | "posix" => Some(Self::English),
            "es" => Some(Self::Spanish),
            _ => None,
        }
    }

    /// Follows gettext: `LANGUAGE` lists languages by preference, and counts in any locale but C.
    pub fn of_system() -> Self {
        let Some(locale) = ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().find_map(variable).or_else(desktop_locale)
        else {
            return Self::English;
        };
        if matches!(language_of(&locale), "C" | "POSIX") {
            return Self::English;
        }
        variable("LANGUAGE").unwrap_or(locale).split(':').find_map(Self::from_tag).unwrap_or_default()
    }
}

fn language_of(tag: &str) -> &str {
    tag.split(['-', '_', '.', '@']).next().unwrap_or(tag)
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

/// Elsewhere the variables are the only setting, and to have none is to be in the C locale.
fn desktop_locale() -> Option<String> {
    if cfg!(any(windows, target_os = "macos")) { sys_locale::get_locale() } else { None }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn locale_tags() {
        for tag in ["es", "ES", "es-CO", "es_MX.UTF-8", "es@euro"] {
            assert_eq!(Locale::from_tag(tag), Some(Locale::Spanish), "{tag}");
        }
        assert_eq!(["en-US", "C"].map(Locale::from_tag), [Some(Locale::English); 2]);
        assert_eq!(["et", ""].map(Locale::from_tag), [None; 2]);
    }
}

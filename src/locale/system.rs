//! Which language the user has asked the system for.

use super::Locale;

impl Locale {
    /// The locale that the environment asks for, or else the one in the settings of Windows or macOS.
    ///
    /// The variables rank as they do for gettext: `LANGUAGE`, `LC_ALL`, `LC_MESSAGES`, `LANG`. But the locale `C` means
    /// "do not translate", whatever `LANGUAGE` says.
    pub fn of_system() -> Locale {
        let tag = ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().find_map(variable);
        if tag.as_deref().is_some_and(|tag| matches!(tag.split('.').next(), Some("C" | "POSIX"))) {
            return Locale::English;
        }
        let preferred = variable("LANGUAGE").and_then(|tags| tags.split(':').find_map(Locale::named_by));
        preferred.unwrap_or_else(|| Locale::of_tag(&tag.or_else(tag_in_settings).unwrap_or_default()))
    }
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

#[cfg(any(windows, target_os = "macos"))]
fn tag_in_settings() -> Option<String> {
    sys_locale::get_locale()
}

#[cfg(not(any(windows, target_os = "macos")))]
fn tag_in_settings() -> Option<String> {
    None
}

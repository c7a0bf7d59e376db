//! Writes a starter file. A remark starts with `##` and a setting with `#`, so remarks stay
//! comments when a user uncomments a whole block.

use enhance_runtime::value::Value;

use super::entry::{StarterContent, StarterEntry};
use crate::config::Format;
use crate::config::write::{check, scalar};

pub(super) fn write(title: &str, entries: &[StarterEntry], format: Format) -> String {
    let mut writer = StarterWriter { format, out: String::new() };
    writer.remark(title, 0);
    let instructions = match format {
        Format::Toml => "To use a setting, remove the \"# \" before it.",
        Format::Yaml => {
            "To use a setting, remove the \"# \" before it and before the keys that it is under."
        }
        Format::Json => {
            "To use a setting, remove the \"// \" before it and before the braces that it is in."
        }
    };
    writer.remark(&format!("\n{instructions}\nA value is its type's default, which a plugin may replace, or else an example."), 0);
    let is_json = format == Format::Json;
    writer.out.push_str(if is_json { "{" } else { "" });
    writer.entries(entries, "", 0);
    writer.out.push_str(if is_json { "}\n" } else { "" });
    writer.out
}

struct StarterWriter {
    format: Format,
    out: String,
}

impl StarterWriter {
    /// `prefix` holds the keys above, which each line of TOML repeats so that it can stand alone.
    fn entries(&mut self, entries: &[StarterEntry], prefix: &str, depth: usize) {
        let format = self.format;
        let inner = depth + usize::from(format != Format::Toml);
        let mut entries: Vec<_> = entries.iter().collect();
        // After a table's heading, a plain key would seem to belong to the table.
        entries.sort_by_key(|entry| {
            format == Format::Toml && matches!(entry.content, StarterContent::Table(_))
        });
        for (position, entry) in entries.into_iter().enumerate() {
            if depth == 0 || position > 0 {
                self.out.push('\n');
            }
            let remark_depth = depth + usize::from(format == Format::Json);
            let key = format!("{prefix}{}", scalar::key(format, &entry.key));
            // A table has no line of its own in TOML, so its remarks say what they are about.
            if format == Format::Toml && matches!(entry.content, StarterContent::Table(_)) {
                self.remark(&format!("--- {key} ---"), 0);
            }
            for remark in &entry.remarks {
                self.remark(remark, remark_depth);
            }
            match (&entry.content, format) {
                (StarterContent::Value(value), _) if check(format, value).is_ok() => {
                    self.setting(&assignment(format, &key, value), depth);
                }
                (StarterContent::Table(entries), _) if has_settings(entries, format) => {
                    match format {
                        Format::Toml => {}
                        Format::Yaml => self.setting(&format!("{key}:"), depth),
                        Format::Json => self.setting(&format!("{key}: {{"), depth),
                    }
                    let prefix =
                        if format == Format::Toml { format!("{key}.") } else { String::new() };
                    self.entries(entries, &prefix, inner);
                    if format == Format::Json {
                        self.setting("},", depth);
                    }
                }
                _ => self.remark(&format!("The key is {key}."), remark_depth),
            }
            for alternative in &entry.alternatives {
                self.remark(&alternative.remark, remark_depth);
                for (key, value) in
                    alternative.settings.iter().filter(|(_, value)| check(format, value).is_ok())
                {
                    let key = format!("{prefix}{}", scalar::key(format, key));
                    self.remark(&format!("  {}", assignment(format, &key, value)), remark_depth);
                }
            }
        }
    }

    fn setting(&mut self, line: &str, depth: usize) {
        let mark = if self.format == Format::Json { "  // " } else { "# " };
        self.out.extend([mark, &"  ".repeat(depth), line, "\n"]);
    }

    fn remark(&mut self, text: &str, depth: usize) {
        let mark = if self.format == Format::Json { "///" } else { "##" };
        // Each of these ends a comment in some format, or is not allowed in one.
        let ends_line = |c: char| matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}');
        let is_barred =
            |c: char| c.is_control() || matches!(c, '\u{feff}' | '\u{fffe}' | '\u{ffff}');
        for line in text.split(ends_line) {
            let line = format!("{}{mark} {}", "  ".repeat(depth), line.replace(is_barred, " "));
            self.out.extend([line.trim_end(), "\n"]);
        }
    }
}

fn assignment(format: Format, key: &str, value: &Value) -> String {
    let value = scalar::inline(format, value);
    match format {
        Format::Toml => format!("{key} = {value}"),
        Format::Yaml => format!("{key}: {value}"),
        Format::Json => format!("{key}: {value},"),
    }
}

fn has_settings(entries: &[StarterEntry], format: Format) -> bool {
    entries.iter().any(|entry| match &entry.content {
        StarterContent::Value(value) => check(format, value).is_ok(),
        StarterContent::Table(entries) => has_settings(entries, format),
        StarterContent::Unknown => false,
    })
}

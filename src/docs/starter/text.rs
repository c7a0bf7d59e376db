//! Writes a starter file. A remark starts with `##` and a setting with `#`, so remarks stay
//! comments when a user uncomments a whole block.

use enhance_runtime::value::Value;

use super::entry::{StarterContent, StarterEntry};
use crate::config::Format;
use crate::config::write::{check, scalar};
use crate::docs::catalog::Catalog;
use crate::docs::host::HostDetails;

pub(super) fn write(
    catalog: &Catalog,
    host: &HostDetails,
    mut entries: Vec<StarterEntry>,
    format: Format,
) -> String {
    let mut writer = StarterWriter { format, out: String::new() };
    let url = host.schema_location().replace(|c: char| c.is_whitespace() || c.is_control(), "%20");
    match format {
        Format::Toml => writer.out.extend(["#:schema ", &url, "\n\n"]),
        Format::Yaml => writer.out.extend(["# yaml-language-server: $schema=", &url, "\n\n"]),
        Format::Json => {}
    }
    writer.remark(&host.title(catalog), 0);
    let instructions = match format {
        Format::Toml => "To use a setting, remove the \"# \" before it.",
        Format::Yaml => {
            "To use a setting, remove the \"# \" before it and before the keys that it is under."
        }
        Format::Json => {
            "To use a setting, remove the \"// \" before it and before the braces that it is in."
        }
    };
    writer.remark(&format!("\n{instructions}"), 0);
    writer.remark("Each value is the default, unless its comment says otherwise.", 0);
    if let Some(command) = host.command_that_saves_schema() {
        writer.remark(&format!("For completion in an editor, run `{command}`."), 0);
    }
    match format {
        Format::Toml => {
            writer.required(&mut entries, "");
            writer.entries(&entries, "", 0);
        }
        Format::Yaml => writer.entries(&entries, "", 0),
        Format::Json => {
            writer.out.push('{');
            writer.entries(&entries, "", 0);
            // As the last key, it needs no comma and allows one after each setting.
            if let Some(entry) = host.json_schema_key(catalog) {
                writer.out.extend(["\n  ", &entry, "\n"]);
            }
            writer.out.push_str("}\n");
        }
    }
    writer.out
}

struct StarterWriter {
    format: Format,
    out: String,
}

impl StarterWriter {
    /// Writes and removes the required entries at every depth. Only TOML can take a key out of its
    /// table.
    fn required(&mut self, entries: &mut Vec<StarterEntry>, prefix: &str) {
        entries.retain_mut(|entry| {
            if let StarterContent::Table(inner) = &mut entry.content {
                self.required(inner, &format!("{prefix}{}.", scalar::key(self.format, &entry.key)));
                return !inner.is_empty() || !entry.remarks.is_empty();
            }
            if entry.is_required {
                self.entries(std::slice::from_ref(entry), prefix, 0);
            }
            !entry.is_required
        });
    }

    /// `prefix` holds the keys above, which each line of TOML repeats so that it can stand alone.
    fn entries(&mut self, entries: &[StarterEntry], prefix: &str, depth: usize) {
        let format = self.format;
        let inner = depth + usize::from(format != Format::Toml);
        let mut entries: Vec<_> = entries.iter().collect();
        // After a table's heading, a plain key would seem to belong to the table.
        entries.sort_by_key(|entry| {
            let is_table = matches!(entry.content, StarterContent::Table(_));
            (!entry.has_required(), format == Format::Toml && is_table)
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
                (StarterContent::Table(_), Format::Toml) => {}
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

//! Shell completion.
//!
//! The keys and flags depend on the plugins that a project applies, so the script lists none. It
//! runs `tool config complete SHELL -- WORDS` instead. The first line of the answer is `files` if
//! file names fit too, and each further line is a completion of the last word.

use std::ffi::OsString;

use clap::{Arg, Command, ValueHint};
use enhance_engine::type_facts::TypeFacts;

use super::inspected::Inspected;
use super::keys::KnownKeys;
use crate::cli::App;
use crate::cli::config_command::CompletionShell;
use crate::cli::files::SettingsFiles;
use crate::cli::flags::Flags;
use crate::cli::loading::AppLayers;
use crate::cli::parse::{Detail, GivenSettings, Grammar};
use crate::model::PLUGINS_KEY;

const BASH: &str = r#"@function@() {
    local program=${COMP_WORDS[0]} current=${COMP_WORDS[COMP_CWORD]} answer
    type -P -- "$program" >/dev/null || program=@path@
    COMPREPLY=()
    {
        read -r answer
        while IFS= read -r current; do COMPREPLY+=("$current"); done
    } < <("$program" @config@ complete bash -- "${COMP_WORDS[@]:1:COMP_CWORD-1}" "$current" 2>/dev/null)
    if [[ $answer == files ]]; then
        compopt -o filenames 2>/dev/null
        current=${COMP_WORDS[COMP_CWORD]#=}
        while IFS= read -r answer; do COMPREPLY+=("$answer"); done < <(compgen -f -- "$current")
    elif [[ ${COMPREPLY[0]-} == *= ]]; then
        compopt -o nospace 2>/dev/null
    fi
    return 0
}
complete -F @function@ @name@
"#;

const ZSH: &str = r#"@function@() {
    local -a answer
    answer=("${(@f)$(command @name@ @config@ complete zsh -- "${(@)words[2,CURRENT]}" 2>/dev/null)}")
    compadd -S '' -- ${(M)answer[2,-1]:#*=}
    compadd -- ${answer[2,-1]:#*=}
    [[ $answer[1] == files ]] && _files
    return 0
}
compdef @function@ @name@
"#;

const FISH: &str = r#"function @function@
    set -l current (commandline -ct)
    set -l before (commandline -opc)
    set -l answer (command @name@ @config@ complete fish -- $before[2..] "$current" 2>/dev/null)
    string join \n -- $answer[2..]
    test "$answer[1]" = files; and __fish_complete_path "$current"
end
complete -c @name@ -f -a '(@function@)'
"#;

pub(in crate::cli) fn completion_script(app: &App, shell: CompletionShell) -> String {
    let template = match shell {
        CompletionShell::Bash => BASH,
        CompletionShell::Zsh => ZSH,
        CompletionShell::Fish => FISH,
    };
    let function = app.name.replace(|character: char| !character.is_ascii_alphanumeric(), "_");
    let path = std::env::current_exe().unwrap_or_default();
    template
        .replace("@function@", &format!("_{function}"))
        .replace("@name@", &shell_word(&app.name))
        .replace("@config@", &shell_word(app.config_command.as_deref().unwrap_or_default()))
        .replace("@path@", &shell_word(&path.to_string_lossy()))
}

fn shell_word(text: &str) -> String {
    if is_plain_word(text) { text.to_owned() } else { format!("'{}'", text.replace('\'', r"'\''")) }
}

/// Whether no shell gives any character of `text` a meaning.
fn is_plain_word(text: &str) -> bool {
    let is_plain = |character: char| character.is_alphanumeric() || "_-+=.,/:".contains(character);
    !text.is_empty() && text.chars().all(is_plain)
}

/// `pieces` are the words after the program's name, up to the cursor.
pub(in crate::cli) fn complete(
    grammar: Grammar<'_>,
    shell: CompletionShell,
    pieces: &[String],
) -> String {
    let mut words = if shell == CompletionShell::Bash { rejoined(pieces) } else { pieces.to_vec() };
    let current = words.pop().unwrap_or_default();
    // Bash replaces only the piece after the last `=`.
    let replaced = pieces.last().filter(|piece| shell != CompletionShell::Bash || *piece != "=");
    let kept = current.len() - replaced.map_or(0, String::len);

    let app = grammar.app;
    let given = GivenSettings::guess(app, &words.iter().map(OsString::from).collect::<Vec<_>>());
    let files = SettingsFiles::find(app, &given.files);
    let layers = AppLayers { app, files: &files, arguments: &given.plugin_arguments() };
    let Ok(inspected) = Inspected::load(layers, grammar.configured) else { return String::new() };
    let flags = Flags::of_sections(&inspected.sections());
    let grammar = Grammar { flags: &flags, ..grammar };
    if grammar.check_names().is_err() {
        return String::new();
    }
    let mut completer = Completer { inspected: &inspected, found: Vec::new(), takes_files: false };
    completer.complete(grammar, &words, &current);

    let mut answer = if completer.takes_files { "files\n" } else { "words\n" }.to_owned();
    for word in completer.found {
        // A map's keys come from files, and must not put shell syntax on the command line.
        if word.starts_with(&current) && is_plain_word(&word) {
            answer.extend([&word[kept..], "\n"]);
        }
    }
    answer
}

/// Undoes bash's splitting of `--set a=b` into `--set`, `a`, `=` and `b`.
fn rejoined(pieces: &[String]) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut follows_equals = false;
    for piece in pieces {
        match words.last_mut() {
            Some(last) if follows_equals || piece == "=" => last.push_str(piece),
            _ => words.push(piece.clone()),
        }
        follows_equals = piece == "=";
    }
    words
}

struct Completer<'a> {
    inspected: &'a Inspected<'a>,
    /// Whole words, which are yet to be compared with what was typed.
    found: Vec<String>,
    takes_files: bool,
}

impl Completer<'_> {
    fn complete(&mut self, grammar: Grammar<'_>, before: &[String], current: &str) {
        let mut root = grammar.command(Detail::Full);
        let mut config = grammar.config_command(Detail::Full);
        root.build();
        config.build();
        let mut command = &root;
        let mut is_in_config = false;
        let mut awaiting_value = None;
        let mut positionals = Vec::new();
        for word in before {
            if awaiting_value.take().is_some() {
                continue;
            }
            if word.starts_with('-') {
                awaiting_value = find_option(command, word).filter(|option| takes_value(option));
            } else if std::ptr::eq(command, &root)
                && grammar.app.config_command.as_ref() == Some(word)
            {
                command = &config;
                is_in_config = true;
                positionals.clear();
            } else if let Some(subcommand) = command.find_subcommand(word) {
                command = subcommand;
                positionals.clear();
            } else {
                positionals.push(word);
            }
        }

        if let Some(option) = awaiting_value {
            return self.option_values(option, "", current);
        }
        if current.starts_with('-') {
            return self.options(command, current);
        }
        if positionals.is_empty() {
            let subcommands = command.get_subcommands().filter(|known| !known.is_hide_set());
            self.found.extend(subcommands.map(|known| known.get_name().to_owned()));
        }
        let repeating = || {
            let last = command.get_positionals().last()?;
            last.get_num_args().is_some_and(|count| count.max_values() > 1).then_some(last)
        };
        let Some(argument) = command.get_positionals().nth(positionals.len()).or_else(repeating)
        else {
            return;
        };
        match (argument.get_id().as_str(), &positionals[..]) {
            ("key", _) if is_in_config => self.keys(command.get_name() == "set", "", ""),
            ("value", [key]) if is_in_config => self.values_of(key, ""),
            _ => self.possible_values(argument, ""),
        }
    }

    fn options(&mut self, command: &Command, current: &str) {
        if let Some((name, value)) = current.split_once('=') {
            if let Some(option) = find_option(command, name) {
                self.option_values(option, &format!("{name}="), value);
            }
            return;
        }
        let options = command.get_arguments().filter(|option| !option.is_hide_set());
        self.found.extend(options.filter_map(Arg::get_long).map(|long| format!("--{long}")));
    }

    /// `prefix` is what precedes the `value` in its word.
    fn option_values(&mut self, option: &Arg, prefix: &str, value: &str) {
        let set_option = self.inspected.app.set_option.as_deref();
        if set_option.is_none() || option.get_long() != set_option {
            return self.possible_values(option, prefix);
        }
        match value.split_once('=') {
            Some((key, _)) => {
                self.values_of(key.trim_end_matches(['+', '-']), &format!("{prefix}{key}="))
            }
            None => self.keys(true, prefix, "="),
        }
    }

    fn possible_values(&mut self, argument: &Arg, prefix: &str) {
        let values = argument.get_possible_values();
        self.takes_files = values.is_empty() && argument.get_value_hint() != ValueHint::Other;
        let shown = values.iter().filter(|value| !value.is_hide_set());
        self.found.extend(shown.map(|value| format!("{prefix}{}", value.get_name())));
    }

    fn keys(&mut self, only_settings: bool, prefix: &str, suffix: &str) {
        for (key, known) in KnownKeys::of(self.inspected).0 {
            if !(only_settings && known.is_section()) {
                self.found.push(format!("{prefix}{key}{suffix}"));
            }
        }
        if only_settings && !self.plugin_ids().is_empty() {
            self.found.push(format!("{prefix}{PLUGINS_KEY}{suffix}"));
        }
    }

    fn plugin_ids(&self) -> Vec<String> {
        let plugins = self.inspected.model().map_or(Vec::new(), |model| model.outline().plugins);
        plugins
            .iter()
            .filter(|plugin| plugin.has_id)
            .map(|plugin| plugin.name.to_string())
            .collect()
    }

    fn values_of(&mut self, key: &str, prefix: &str) {
        if key == PLUGINS_KEY {
            self.found.extend(self.plugin_ids().iter().map(|id| format!("{prefix}{id}")));
        }
        if let Some((_, known)) = KnownKeys::of(self.inspected).find(self.inspected, key) {
            self.takes_files = TypeFacts::of(known.schema).has_paths;
            self.found.extend(known.choices.iter().map(|choice| format!("{prefix}{choice}")));
        }
    }
}

fn find_option<'c>(command: &'c Command, word: &str) -> Option<&'c Arg> {
    command.get_arguments().find(|option| match word.strip_prefix("--") {
        Some(long) => option.get_long() == Some(long),
        None => option.get_short().is_some_and(|letter| word == format!("-{letter}")),
    })
}

fn takes_value(option: &Arg) -> bool {
    option.get_num_args().is_some_and(|count| count.takes_values())
}

//! The values that statements write.

use std::collections::HashSet;

use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::value::Value;

use super::extent::{CodeRole, end_of_code};
use super::lexer::Lexeme;
use super::literal;
use super::parser::{Parsed, ScriptParser};
use super::tree::Operand;
use crate::script::limits::Limit;

impl ScriptParser<'_> {
    pub fn operand(&mut self) -> Parsed<Operand> {
        let end = end_of_code(self.tokens, self.at, CodeRole::Value);
        let first = self.peek();
        let second = self.token(self.at + 1);
        let plain = match (end - self.at, first.kind, first.text) {
            (1, _, "Empty") => Some(Operand::Empty),
            (1, _, "Reset") => Some(Operand::Reset),
            (1, Lexeme::Text, text) => {
                literal::string(text).map(|text| Operand::Constant(text.into()))
            }
            (1, Lexeme::Number, digits) => {
                literal::number(digits, false).map(|number| Operand::Constant(number.into()))
            }
            (2, _, "-") if second.kind == Lexeme::Number => {
                literal::number(second.text, true).map(|number| Operand::Constant(number.into()))
            }
            (_, _, "[") if first.partner + 1 == end => return self.nested(Self::list),
            (_, _, "#{") if first.partner + 1 == end => return self.nested(Self::table),
            (_, _, "Convention") if second.text == "(" && second.partner + 1 == end => {
                return self.nested(Self::convention);
            }
            _ => None,
        };
        match plain {
            Some(Operand::Constant(Value::String(text)))
                if text.len() > self.limits.string_size =>
            {
                Err(self.limit_error(Limit::StringSize))
            }
            Some(plain) => {
                self.at = end;
                Ok(plain)
            }
            None => {
                let code = self.code_to(end, CodeRole::Value)?;
                if let Some((index, keys)) = &code.reads_input {
                    self.inputs[*index].is_whole_operand = keys.is_empty();
                }
                Ok(Operand::Code(code))
            }
        }
    }

    /// Parses the comma-separated parts inside the brackets that open at the current token.
    pub fn bracketed<T>(&mut self, mut part: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let close = self.peek().partner;
        self.at += 1;
        let mut parts = Vec::new();
        while self.at < close {
            parts.push(part(self)?);
            if self.at < close {
                self.expect(",")?;
            }
        }
        self.at += 1;
        Ok(parts)
    }

    fn convention(&mut self) -> Parsed<Operand> {
        self.at += 2;
        let value = self.operand()?;
        self.expect(")")?;
        Ok(Operand::Convention(Box::new(value)))
    }

    fn list(&mut self) -> Parsed<Operand> {
        let mut count = 0;
        let elements = self.bracketed(|parser| {
            count += 1;
            if count > parser.limits.array_size {
                return Err(parser.limit_error(Limit::ArraySize));
            }
            let first = parser.at;
            let element = parser.operand()?;
            Ok((parser.origin(first, first), element))
        });
        elements.map(Operand::List)
    }

    fn table(&mut self) -> Parsed<Operand> {
        let mut keys = HashSet::new();
        let entries = self.bracketed(|parser| {
            if keys.len() >= parser.limits.map_size {
                return Err(parser.limit_error(Limit::MapSize));
            }
            let (key, origin, value) = parser.entry()?;
            if !keys.insert(key.clone()) {
                let problem = Problem::new(ProblemKind::Duplicate, "this key is given twice")
                    .with_help("remove one of them");
                return Err(problem.with_origin(origin).about_key());
            }
            Ok((key, origin, value))
        });
        entries.map(Operand::Table)
    }

    fn entry(&mut self) -> Parsed<(String, Origin, Operand)> {
        let first = self.at;
        let token = self.peek();
        let key = match token.kind {
            Lexeme::Word => Some(token.text.to_owned()),
            Lexeme::Text => literal::string(token.text),
            _ => None,
        };
        let key = key.ok_or_else(|| self.expected("a key"))?;
        self.at += 1;
        self.expect(":")?;
        let value = self.operand()?;
        Ok((key, self.origin(first, first + 1), value))
    }
}

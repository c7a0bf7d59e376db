//! Hashing all that can change an element.

use std::collections::HashSet;
use std::sync::Arc;

use enhance_engine::read::{CastChain, View, referenced_element, value_of};
use enhance_runtime::data::{Data, Item};
use enhance_runtime::route::Trail;
use enhance_runtime::source::SourceOptions;
use sha2::{Digest as _, Sha256};

use super::codec::Coded;
use super::image::{Image, Obstacle, Purpose};

pub type Digest = [u8; 32];

/// Builds a digest. Each part is delimited, so no two sequences of parts hash the same bytes.
#[derive(Default)]
pub struct Key(Sha256);

impl Key {
    pub fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        self.0.update((bytes.len() as u64).to_le_bytes());
        self.0.update(bytes);
        self
    }

    pub fn text(&mut self, text: &str) -> &mut Self {
        self.bytes(text.as_bytes())
    }

    pub fn part(&mut self, part: &impl Coded) -> &mut Self {
        let mut bytes = Vec::new();
        part.write(&mut bytes);
        self.bytes(&bytes)
    }

    /// A value with its type, and without its origins.
    pub fn value(&mut self, view: View<'_>) -> Result<&mut Self, Obstacle> {
        // A view changes what `downcast` and `of_type` find. Type ids are stable within one build.
        for cast in CastChain::iter(view.cast) {
            self.text(&format!("{:?}", (cast.concrete, cast.view)));
        }
        Ok(self.text((view.schema.rust.full_name)()).part(&Image::of(view, Purpose::Comparing)?))
    }

    /// A value with every element that it holds or refers to. This is for a value of another
    /// model, whose elements have no digests in this one.
    pub fn reachable(&mut self, view: View<'_>) -> Result<(), Obstacle> {
        let mut seen = HashSet::new();
        let mut waiting = vec![view];
        while let Some(view) = waiting.pop() {
            self.value(view)?;
            view.walk(&Trail::Root(""), &mut |_, part| {
                for element in part.elements().into_iter().chain(referenced_element(part)) {
                    self.text(&element.path);
                    if seen.insert(Arc::as_ptr(element)) {
                        waiting.push(element.view());
                    }
                }
            });
        }
        Ok(())
    }

    /// Data from a source. Its origins count, since they are restored too.
    pub fn data(&mut self, item: &Item, source: &SourceOptions) -> Result<(), Obstacle> {
        let options = (
            &source.scope,
            source.kind as u8,
            source.warns_on_unknown_keys,
            source.warns_on_invalid_values,
        );
        self.text(&format!("{options:?}")).item(item)
    }

    fn item(&mut self, item: &Item) -> Result<(), Obstacle> {
        self.part(&item.origin).text(&format!("{:?}", item.origin.style())).content(&item.data)
    }

    fn content(&mut self, data: &Data) -> Result<(), Obstacle> {
        self.text(&format!("{:?}", std::mem::discriminant(data)));
        match data {
            Data::List(items) => self.items(items),
            Data::Table(entries) => {
                self.part(&entries.len());
                for entry in entries {
                    self.text(&entry.key).item(&entry.item)?;
                }
                Ok(())
            }
            Data::At(segment, item) => self.text(&format!("{segment:?}")).item(item),
            Data::Add(data)
            | Data::Remove(data)
            | Data::Convention(data)
            | Data::Derived(data, _) => self.content(data),
            Data::Call(call) => self.text(&call.name).items(&call.arguments),
            Data::Typed(value, schema) => self.value(View::bare(&**value, schema)).map(drop),
            Data::Lazy(_) => Err("a live provider"),
            Data::Value(_) | Data::UntypedText(_) | Data::Empty | Data::Reset => {
                self.part(&value_of(data));
                Ok(())
            }
        }
    }

    fn items(&mut self, items: &[Item]) -> Result<(), Obstacle> {
        self.part(&items.len());
        for item in items {
            self.item(item)?;
        }
        Ok(())
    }

    pub fn finish(self) -> Digest {
        self.0.finalize().into()
    }
}

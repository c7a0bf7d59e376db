//! Each table of options agrees with its struct.

use quote::ToTokens;

use crate::common::errors::Errors;
use crate::common::options::{OptionList, Options};
use crate::enhance::options::{EnhanceImplOptions, EnhanceTraitOptions, EnhanceTypeOptions};
use crate::managed::options::{FieldOptions, MethodOptions, TypeOptions, VariantOptions};
use crate::model::options::ModelOptions;
use crate::rules::options::RulesOptions;

/// Fails if a row has no field, or if the field's type rejects the row's example.
fn assert_examples_parse<T: Options>() {
    for key in T::PLACE.keys {
        let mut errors = Errors::default();
        OptionList::<T>::from_tokens(key.example.parse().unwrap(), &mut errors).parse(&mut errors);
        assert!(errors.is_empty(), "on {}: {}", T::PLACE.noun, errors.to_token_stream());
    }
}

#[test]
fn the_example_of_every_option_is_accepted() {
    assert_examples_parse::<TypeOptions>();
    assert_examples_parse::<VariantOptions>();
    assert_examples_parse::<FieldOptions>();
    assert_examples_parse::<MethodOptions>();
    assert_examples_parse::<EnhanceTypeOptions>();
    assert_examples_parse::<EnhanceImplOptions>();
    assert_examples_parse::<EnhanceTraitOptions>();
    assert_examples_parse::<RulesOptions>();
    assert_examples_parse::<ModelOptions>();
}

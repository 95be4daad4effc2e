; traits: checksFlow
; opposites: .min/max .any/all .starts_with/ends_with .floor/ceil .to_uppercase/to_lowercase .first/last
; opposites: .trim_start/trim_end .is_some/is_none .is_ok/is_err .checked_add/checked_sub .saturating_add/saturating_sub
; throwers: panic bail
; evaluated:
; Rust infers types from their use, so a removed statement stays in the text.
; removed: if false { %s }
; bodyTemplate: { %v }
; emptyBlock: { if false %s }
; tuple: (%s)
; nothing: |\(\)
; type: \(\) => ()
; type: bool => false, true
; type: [iu](\d+|size) => 0
; type: f32|f64 => 0.0
; type: String => String::new()
; type: &('\w+ )?str => ""
; type: &('\w+ )?\[[^;]*\] => &[]
; type: Option<.*> => None
; type: Vec<.*> => Vec::new()
; type: (Hash|BTree)(Map|Set)<.*> => Default::default()
; type: (std::)?fmt::Result => Ok(())
; type: (?:\w+::)*Result<(.*)> => Ok($1)

[(line_comment) (block_comment)] @comment
[(use_declaration) (attribute_item) (inner_attribute_item) (macro_definition) (enum_item)
 (type_item) (type_arguments) (type_parameters) (extern_modifier) (array_type)] @skip
(array_expression length: (_) @skip)
(field_expression field: (integer_literal) @skip)
(match_pattern . (_) @label)
(let_condition pattern: (_) @label)
; Tests stand in the source, after an attribute that says so.
((attribute_item (attribute) @_attribute) . [(attribute_item) (line_comment)]* .
  [(mod_item) (function_item) (impl_item)] @skip
  (#match? @_attribute "^(\\w+::)?test\\b|^cfg\\((all\\()?test\\b"))
((macro_invocation macro: (identifier) @_name) @skip
  (#any-of? @_name "matches" "cfg" "env" "include_str" "include_bytes" "concat" "error"
    "debug_assert" "debug_assert_eq" "unreachable"))

(mod_item name: (_) @its.name) @scope
(trait_item name: (_) @its.name) @scope
(impl_item type: (_) @its.name) @scope
(function_item name: (_) @its.name return_type: (_)? @its.type body: (_) @its.body) @function
(closure_expression) @function
(return_expression (_) @its.value) @return
(function_item return_type: (_) body: (block (_expression) @return @its.value .))

(if_expression condition: (_) @its.value consequence: (_) @its.body) @if
(match_pattern condition: (_) @if @its.value)
(while_expression condition: (_) @its.value) @loop
[(for_expression) (loop_expression)] @loop
((for_expression body: (_) @block) (#set! as "loop's body"))
[(break_expression) (continue_expression)] @jump
(expression_statement
  [(call_expression) (macro_invocation) (await_expression) (try_expression)] ";") @statement

(let_declaration pattern: (identifier) @its.name type: (_)? @its.type value: (_)? @its.value) @declaration
(const_item name: (_) @its.name type: (_) @its.type value: (_) @its.value) @declaration
(parameter pattern: (identifier) @its.name type: (_) @its.type) @declaration
(field_declaration name: (_) @its.name type: (_) @its.type) @declaration
(assignment_expression left: (_) @its.name right: (_) @its.value) @assignment
(compound_assignment_expr left: (_) @its.name operator: _ @its.operator right: (_) @its.value) @assignment
(let_condition) @binding

(binary_expression left: (_) @its.left operator: _ @its.operator right: (_) @its.right) @binary
; The arguments of a macro are only tokens, but these are sure to be operators.
(token_tree ["==" "!=" "<=" ">=" "&&"] @binary @its.operator)
(unary_expression ["!" "-"] @its.operator) @unary
(call_expression
  function: [
    (identifier) @its.name
    (field_expression field: (_) @its.name)
    (scoped_identifier name: (_) @its.name)]) @call
(macro_invocation macro: [(identifier) @its.name (scoped_identifier name: (_) @its.name)]) @call

((macro_invocation macro: (identifier) @_name (token_tree) @collection) (#eq? @_name "vec"))
(reference_expression (array_expression) @collection)
; A format string has to suit its arguments.
((token_tree . [(string_literal) (identifier)]? . (string_literal) @skip) (#match? @skip "\\{"))
[(string_literal) (raw_string_literal)] @string
[(integer_literal) (float_literal)] @number
(boolean_literal) @boolean

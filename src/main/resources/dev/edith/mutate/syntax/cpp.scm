; inherits: c-family
; traits: overloadsShifts
; opposites: std.min/max std.floor/ceil std.any_of/all_of std.min_element/max_element
; opposites: std.lower_bound/upper_bound .starts_with/ends_with .front/back
; throwers: abort exit
; type: bool => false, true
; type: |auto.*|decltype.*|.*[&\]]
; type: .*\* => nullptr
; type: .* => {}

[(using_declaration) (alias_declaration) (static_assert_declaration) (template_parameter_list)
 (template_argument_list) (requires_clause) (concept_definition) (noexcept) (decltype)] @skip
(field_declaration declarator: (function_declarator) default_value: (_) @skip)
(if_statement "constexpr" condition: (_) @skip)
((expression_statement (binary_expression operator: "<<")) @skip
  (#match? @skip "^((std::)?(cerr|clog)\\b|[A-Z_]*LOG[A-Z_]*\\()"))

(class_specifier name: (_) @its.name body: (_)) @scope
(struct_specifier name: (_) @its.name body: (_)) @scope
(namespace_definition name: (_) @its.name) @scope
(function_definition declarator: (reference_declarator ["&" "&&"] @its.type)) @function
(function_definition
  declarator: (reference_declarator (function_declarator declarator: (_) @its.name))) @function
(lambda_expression) @function

(if_statement condition: (condition_clause value: (expression) @its.value)
  consequence: (_) @its.body) @if
(while_statement condition: (condition_clause value: (expression) @its.value)) @loop
[(while_statement) (for_range_loop)] @loop
((for_range_loop body: (compound_statement) @block) (#set! as "loop's body"))
((catch_clause body: (_) @block) (#set! as "handler"))
(throw_statement) @throw

(parameter_declaration type: (_) @its.type
  declarator: (reference_declarator (identifier) @its.name)) @declaration
(optional_parameter_declaration type: (_) @its.type
  declarator: (pointer_declarator "*" @its.type declarator: (identifier) @its.name)) @declaration
(field_initializer (field_identifier) @its.name (argument_list)) @assignment
(call_expression
  function: [(qualified_identifier name: (identifier) @its.name) (template_function name: (_) @its.name)]) @call
(initializer_list) @collection
(raw_string_literal) @string

; traits: infersLoosely assignmentDeclares
; logic: &&/|| and/or
; truths: true/false TRUE/FALSE
; opposites: min/max floor/ceil str_starts_with/str_ends_with strtoupper/strtolower
; opposites: ltrim/rtrim strpos/strrpos array_shift/array_pop array_any/array_all sort/rsort
; nothing: |void
; primitives: bool, int|float, string
; type: array|iterable => []
; type: |mixed|\?.*|.*\bnull\b.* => null

(comment) @comment
[(namespace_use_declaration) (declare_directive) (attribute_list) (enum_case) (require_expression)
 (require_once_expression) (include_expression) (include_once_expression)] @skip
(case_statement value: (_) @label)
(match_condition_list) @label
(array_element_initializer . [(string) (encapsed_string) (integer)] @skip . "=>")
(encapsed_string (subscript_expression) @skip)
(for_statement update: (update_expression) @skip)

(class_declaration name: (_) @its.name) @scope
(trait_declaration name: (_) @its.name) @scope
(enum_declaration name: (_) @its.name) @scope
(function_definition name: (_) @its.name return_type: (_)? @its.type body: (_) @its.body) @function
(method_declaration name: (_) @its.name return_type: (_)? @its.type body: (_) @its.body) @function
(anonymous_function return_type: (_)? @its.type body: (_) @its.body) @function
(arrow_function return_type: (_)? @its.type) @function
(arrow_function body: (_) @return @its.value)
(return_statement (_) @its.value) @return

(if_statement condition: (parenthesized_expression (_) @its.value)) @if
(else_if_clause condition: (parenthesized_expression (_) @its.value)) @if
(conditional_expression condition: (_) @its.value) @ternary
(while_statement condition: (parenthesized_expression (_) @its.value)) @loop
(do_statement condition: (parenthesized_expression (_) @its.value)) @loop
(for_statement condition: (_) @its.value) @loop
[(for_statement) (foreach_statement)] @loop
((foreach_statement body: (compound_statement) @block) (#set! as "loop's body"))
((else_clause body: (compound_statement) @block) (#set! as "else branch"))
((catch_clause body: (_) @block) (#set! as "handler"))
((finally_clause body: (_) @block) (#set! as "finally block"))
(switch_statement) @switch
[(break_statement) (continue_statement)] @jump
(expression_statement (throw_expression)) @throw
(expression_statement
  [(function_call_expression) (member_call_expression) (nullsafe_member_call_expression)
   (scoped_call_expression)]) @statement

(property_declaration type: (_) @its.type (property_element name: (_) @its.name) @declaration)
(assignment_expression
  left: [(variable_name) (member_access_expression) (subscript_expression)] @its.name
  right: (_) @its.value) @assignment
(augmented_assignment_expression left: (_) @its.name operator: _ @its.operator right: (_) @its.value) @assignment

(binary_expression left: (_) @its.left operator: _ @its.operator right: (_) @its.right) @binary
(unary_op_expression operator: _ @its.operator) @unary
(update_expression operator: _ @its.operator) @unary
("?->" @optional (#set! as "->"))
(function_call_expression function: [(name) @its.name (qualified_name (name) @its.name)]) @call
(member_call_expression name: (_) @its.name) @call
(nullsafe_member_call_expression name: (_) @its.name) @call
(scoped_call_expression name: (_) @its.name) @call
(object_creation_expression [(name) @its.name (qualified_name (name) @its.name)]) @call

((array_creation_expression (array_element_initializer)) @collection (#set! as "[]"))
[(string) (encapsed_string)] @string
[(integer) (float)] @number
(boolean) @boolean

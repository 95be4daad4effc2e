; What JavaScript and TypeScript share.
; traits: infersLoosely
; opposites: Math.min/max Math.floor/ceil .startsWith/endsWith .toUpperCase/toLowerCase .indexOf/lastIndexOf
; opposites: .some/every .trimStart/trimEnd .padStart/padEnd .shift/pop .toLocaleUpperCase/toLocaleLowerCase

(comment) @comment
[(import_statement) (decorator)] @skip
(export_statement source: (_)) @skip
(expression_statement (string)) @skip
(call_expression function: (import)) @skip
(call_expression arguments: (template_string) @skip)
((call_expression function: (identifier) @_name) @skip (#any-of? @_name "require" "Symbol"))
((variable_declarator value: (call_expression function: (identifier) @_name)) @skip
  (#eq? @_name "require"))
((if_statement condition: (_) @_condition) @skip
  (#match? @_condition "^\\((require\\.main ===? module\\)|import\\.meta\\.(main\\)|vitest\\b))"))
(pair key: [(string) (number)] @skip)
(switch_case value: (_) @label)
(for_statement increment: (update_expression) @skip)

(class_declaration name: (_) @its.name) @scope
(function_declaration name: (_) @its.name body: (_) @its.body) @function
(generator_function_declaration name: (_) @its.name body: (_) @its.body) @function
(method_definition name: (_) @its.name body: (_) @its.body) @function
(function_expression body: (_) @its.body) @function
(generator_function body: (_) @its.body) @function
(arrow_function) @function
(arrow_function body: (statement_block) @its.body) @function
(pair key: (_) @its.name value: [(arrow_function) (function_expression)] @function)
(arrow_function body: (expression) @return @its.value)
(return_statement (_) @its.value) @return

(if_statement condition: (parenthesized_expression (_) @its.value)
  consequence: (_) @its.body) @if
(ternary_expression condition: (_) @its.value) @ternary
(while_statement condition: (parenthesized_expression (_) @its.value)) @loop
(do_statement condition: (parenthesized_expression (_) @its.value)) @loop
(for_statement condition: [(binary_expression) (unary_expression) (identifier)] @its.value) @loop
[(for_statement) (for_in_statement)] @loop
((for_in_statement body: (statement_block) @block) (#set! as "loop's body"))
((else_clause (statement_block) @block) (#set! as "else branch"))
((catch_clause body: (_) @block) (#set! as "handler"))
((finally_clause body: (_) @block) (#set! as "finally block"))
(switch_statement) @switch
[(break_statement) (continue_statement)] @jump
(throw_statement) @throw
(expression_statement [(call_expression) (await_expression (call_expression))]) @statement

(variable_declarator name: (identifier) @its.name value: (_) @its.value) @declaration
(assignment_expression left: [(identifier) (member_expression) (subscript_expression)] @its.name
  right: (_) @its.value) @assignment
(augmented_assignment_expression left: (_) @its.name operator: _ @its.operator right: (_) @its.value) @assignment
(parenthesized_expression (parenthesized_expression (assignment_expression) @binding))
(binary_expression (parenthesized_expression (assignment_expression) @binding))

(binary_expression left: (_) @its.left operator: _ @its.operator right: (_) @its.right) @binary
(unary_expression operator: _ @its.operator) @unary
(update_expression operator: _ @its.operator) @unary
(call_expression
  function: [(identifier) @its.name (super) @its.name (member_expression property: (_) @its.name)]) @call
(new_expression constructor: [(identifier) @its.name (member_expression property: (_) @its.name)]) @call

(await_expression "await" @await)

(regex_pattern) @regex
(array) @collection
(template_string) @string
(number) @number
[(true) (false)] @boolean

; traits: checksFlow mistakesGenerics
; opposites: min/max floor/ceil .min/max .hasPrefix/hasSuffix .uppercased/lowercased
; opposites: .prefix/suffix .dropFirst/dropLast .removeFirst/removeLast .firstIndex/lastIndex
; throwers: fatalError preconditionFailure
; evaluated:
; removed: _ = ()
; emptyBlock: _ = ()
; noFallback: { fatalError() }()
; insteadOfThrow: return %v
; bodyTemplate: { return %v }
; nothing: |Void|\(\)
; primitives: Bool, U?Int\d*|Double|Float|CGFloat, String
; type: .*->.*
; type: .*\? => nil
; type: \[[\w.]+ ?:.*\] => [:]
; type: \[.*\]|Set<.*> => []

[(comment) (multiline_comment)] @comment
[(import_declaration) (attribute) (typealias_declaration) (enum_entry) (directive)
 (availability_condition)] @skip
(switch_pattern) @label
(navigation_suffix (integer_literal) @skip)

(class_declaration name: (_) @its.name) @scope
; A wildcard spares tree-sitter its analysis of a pattern, which takes seconds with this grammar.
(_ "func" . (simple_identifier) @its.name (function_body) @its.body) @function
(_ "->" . (_) @its.type (function_body)) @function
(_ "init" @its.name) @function
(property_declaration (pattern) @its.name (type_annotation (_) @its.type) (computed_property) @function)
(lambda_literal) @function
(control_transfer_statement "return" result: (_) @its.value) @return
(_ "->" body: (function_body (statements .
  [(simple_identifier) (call_expression) (navigation_expression) (additive_expression)
   (comparison_expression) (equality_expression) (conjunction_expression)
   (disjunction_expression)] @return @its.value .)))

(if_statement condition: _ @its.value) @if
(guard_statement condition: _ @its.value) @if
(ternary_expression condition: (_) @its.value) @ternary
(while_statement condition: _ @its.value) @loop
(repeat_while_statement condition: _ @its.value) @loop
(for_statement) @loop
((_ "for" (statements) @block) (#set! as "loop's body"))
(switch_statement) @switch
(control_transfer_statement ["break" "continue"]) @jump
; The body of a guard has to leave, so its throw stays.
(_ "if" (statements (control_transfer_statement (throw_keyword)) @throw))
(catch_block (statements (control_transfer_statement (throw_keyword)) @throw))
(switch_entry (statements (control_transfer_statement (throw_keyword)) @throw))
; A lone call may be the value of a function or a closure.
(statements [(call_expression) (try_expression) (await_expression)] @statement . (_))
(statements (_) . [(call_expression) (try_expression) (await_expression)] @statement .)
(_ "if" (statements . (call_expression) @statement .))
(_ "for" (statements . (call_expression) @statement .))
(_ "while" (statements . (call_expression) @statement .))

(property_declaration (pattern) @its.name (type_annotation (_) @its.type)? value: (_)? @its.value) @declaration
(parameter (simple_identifier) @its.name . ":" . (_) @its.type) @declaration
(assignment target: (_) @its.name operator: _ @its.operator result: (_) @its.value) @assignment
(if_statement [(value_binding_pattern) (availability_condition) "case"] @binding)
(guard_statement [(value_binding_pattern) (availability_condition) "case"] @binding)
(while_statement [(value_binding_pattern) "case"] @binding)

(_ lhs: (_) @its.left op: _ @its.operator rhs: _ @its.right) @binary
(_ value: (_) @its.left "??" @its.operator if_nil: _ @its.right) @binary
(prefix_expression operation: _ @its.operator) @unary
((navigation_expression "?" @optional) (#set! as "!"))
(call_expression .
  [(simple_identifier) @its.name
   (navigation_expression (navigation_suffix (simple_identifier) @its.name))]) @call

; The items stay, since the type is inferred from them.
([(array_literal (_)) (dictionary_literal (_))] @collection (#set! as "%s.filter { _ in false }"))
[(line_string_literal) (multi_line_string_literal)] @string
[(integer_literal) (real_literal)] @number
(boolean_literal) @boolean

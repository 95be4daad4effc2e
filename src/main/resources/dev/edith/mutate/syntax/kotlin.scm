; traits: checksFlow
; opposites: Math.min/max Math.floor/ceil .startsWith/endsWith .toUpperCase/toLowerCase .indexOf/lastIndexOf
; opposites: minOf/maxOf .any/all .first/last .firstOrNull/lastOrNull .take/drop .uppercase/lowercase
; opposites: .trimStart/trimEnd .filter/filterNot .isEmpty/isNotEmpty .minOrNull/maxOrNull .coerceAtLeast/coerceAtMost
; throwers: error
; removed: Unit
; noFallback: null!!
; insteadOfThrow: return %v
; bodyTemplate: { return %v }
; nothing: |Unit
; primitives: Boolean, Byte|Short|Int|Long, String
; type: .*\? => null
; type: Double => 0.0
; type: (List|Collection|Iterable)<.*> => emptyList()
; type: Set<.*> => emptySet()
; type: Map<.*> => emptyMap()

[(line_comment) (multiline_comment)] @comment
[(import_header) (package_header) (annotation) (file_annotation) (type_alias)] @skip
(when_expression (when_subject) (when_entry (when_condition) @label))

(class_declaration (type_identifier) @its.name) @scope
(object_declaration (type_identifier) @its.name) @scope
(function_declaration (simple_identifier) @its.name) @function
(function_declaration (function_value_parameters) [(user_type) (nullable_type) (function_type)] @its.type) @function
(function_declaration (function_body "{") @its.body) @function
[(lambda_literal) (anonymous_function) (getter) (setter) (secondary_constructor)] @function
(function_body "=" (_) @return @its.value)
(jump_expression "return" (_) @its.value) @return

(if_expression "(" (_) @its.value ")") @if
(while_statement "(" (_) @its.value ")") @loop
(do_while_statement "(" (_) @its.value ")") @loop
(for_statement) @loop
((for_statement (control_structure_body "{") @block) (#set! as "loop's body"))
(jump_expression ["break" "continue"]) @jump
(statements (jump_expression "throw") @throw)
(if_expression (control_structure_body (jump_expression "throw") @throw) .)
; The last statement of a lambda or a branch may be its value.
(statements (call_expression) @statement . (_))
(function_body (statements (call_expression) @statement .))
(for_statement (control_structure_body [(call_expression) @statement (statements (call_expression) @statement .)]))
(while_statement (control_structure_body [(call_expression) @statement (statements (call_expression) @statement .)]))
(if_expression ")" . (control_structure_body [(call_expression) @statement (statements (call_expression) @statement .)]) .)

(property_declaration (variable_declaration (simple_identifier) @its.name (_)? @its.type)) @declaration
(property_declaration (variable_declaration) "=" . (_) @its.value) @declaration
(parameter (simple_identifier) @its.name [(user_type) (nullable_type)] @its.type) @declaration
(class_parameter (simple_identifier) @its.name [(user_type) (nullable_type)] @its.type) @declaration
(assignment (directly_assignable_expression) @its.name ["=" "+=" "-=" "*=" "/=" "%="] @its.operator (_) @its.value) @assignment
; Later code may rely on a smart cast.
(check_expression "is") @binding
(check_expression "!is") @negated_binding
(equality_expression "!=" "null") @binding
(equality_expression "==" "null") @negated_binding

(additive_expression (_) @its.left ["+" "-"] @its.operator (_) @its.right) @binary
(multiplicative_expression (_) @its.left ["*" "/" "%"] @its.operator (_) @its.right) @binary
(comparison_expression (_) @its.left ["<" "<=" ">" ">="] @its.operator (_) @its.right) @binary
(equality_expression (_) @its.left ["==" "!=" "===" "!=="] @its.operator (_) @its.right) @binary
(conjunction_expression (_) @its.left "&&" @its.operator (_) @its.right) @binary
(disjunction_expression (_) @its.left "||" @its.operator (_) @its.right) @binary
(elvis_expression (_) @its.left "?:" @its.operator _ @its.right) @binary
(prefix_expression ["!" "-" "++" "--"] @its.operator) @unary
(postfix_expression ["++" "--"] @its.operator) @unary
((navigation_suffix "?." @optional) (#set! as "!!."))
(call_expression .
  [(simple_identifier) @its.name
   (navigation_expression (navigation_suffix (simple_identifier) @its.name))
   (call_expression . (simple_identifier) @its.name)
   (call_expression . (navigation_expression (navigation_suffix (simple_identifier) @its.name)))]) @call

; The items stay, since the type is inferred from them.
((call_expression (simple_identifier) @_name (call_suffix (value_arguments) @collection))
  (#any-of? @_name "listOf" "mapOf")
  (#set! as "%s.filter { false }"))
((call_expression (simple_identifier) @_name (call_suffix (value_arguments) @collection))
  (#any-of? @_name "mutableListOf" "mutableSetOf" "mutableMapOf")
  (#set! as "%s.apply { clear() }"))
(string_literal) @string
[(integer_literal) (real_literal)] @number
(boolean_literal) @boolean

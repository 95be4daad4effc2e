; traits: checksFlow hasUntypedLambdas
; opposites: Math.min/max Math.floor/ceil .startsWith/endsWith .toUpperCase/toLowerCase .indexOf/lastIndexOf
; opposites: Integer.min/max Long.min/max Double.min/max Collections.min/max .anyMatch/allMatch
; opposites: .stripLeading/stripTrailing .isBefore/isAfter .addFirst/addLast .getFirst/getLast .takeWhile/dropWhile
; After while (false), javac finds the body unreachable.
; loop: true, false && (%s)
; disabled: if (false) %s
; primitives: boolean|Boolean, byte|short|int|long|float|double|char|Integer, String
; type: (List|Collection|Iterable)<.*> => java.util.Collections.emptyList()
; type: Set<.*> => java.util.Collections.emptySet()
; type: Map<.*> => java.util.Collections.emptyMap()
; type: Optional<.*> => Optional.empty()
; type: |var
; type: .* => null

[(line_comment) (block_comment)] @comment
[(import_declaration) (package_declaration) (module_declaration) (annotation) (annotation_type_declaration)] @skip
(assert_statement ":" (_) @skip)
(switch_label (_) @label)
; Turned around, a loop's counter only makes the loop endless.
(for_statement update: (update_expression) @skip)

(class_declaration name: (_) @its.name) @scope
(interface_declaration name: (_) @its.name) @scope
(enum_declaration name: (_) @its.name) @scope
(record_declaration name: (_) @its.name) @scope
(method_declaration type: (_) @its.type name: (_) @its.name body: (_) @its.body) @function
; A constructor keeps its body, which has to set the final fields.
(constructor_declaration name: (_) @its.name) @function
(lambda_expression) @function
(lambda_expression body: [(binary_expression) (unary_expression)] @return @its.value)
(return_statement (_) @its.value) @return

(if_statement condition: (parenthesized_expression (_) @its.value)
  consequence: (_) @its.body) @if
(ternary_expression condition: (_) @its.value) @ternary
(while_statement condition: (parenthesized_expression (_) @its.value)) @loop
(do_statement condition: (parenthesized_expression (_) @its.value)) @loop
(for_statement condition: (_) @its.value) @loop
[(for_statement) (enhanced_for_statement)] @loop
((enhanced_for_statement body: (block) @block) (#set! as "loop's body"))
((if_statement alternative: (block) @block) (#set! as "else branch"))
((catch_clause body: (_) @block) (#set! as "handler"))
((finally_clause (block) @block) (#set! as "finally block"))
(switch_expression) @switch
(try_statement body: (_) @try (catch_clause))
(try_with_resources_statement body: (_) @try (catch_clause))
[(break_statement) (continue_statement)] @jump
(throw_statement) @throw
; After the arrow of a case, a call may be the switch's value.
(block (expression_statement (method_invocation)) @statement)
(constructor_body (expression_statement (method_invocation)) @statement)
(switch_block_statement_group (expression_statement (method_invocation)) @statement)
(if_statement (expression_statement (method_invocation)) @statement)
(while_statement (expression_statement (method_invocation)) @statement)
(for_statement (expression_statement (method_invocation)) @statement)
(enhanced_for_statement (expression_statement (method_invocation)) @statement)

(local_variable_declaration type: (_) @its.type
  (variable_declarator name: (_) @its.name !dimensions value: (_)? @its.value) @declaration)
(field_declaration type: (_) @its.type
  (variable_declarator name: (_) @its.name !dimensions value: (_)? @its.value) @declaration)
(formal_parameter type: (_) @its.type name: (_) @its.name) @declaration
(assignment_expression left: (_) @its.name operator: _ @its.operator right: (_) @its.value) @assignment
(instanceof_expression name: (_)) @binding
(instanceof_expression pattern: (_)) @binding
(parenthesized_expression (assignment_expression) @binding)

(binary_expression left: (_) @its.left operator: _ @its.operator right: (_) @its.right) @binary
(unary_expression operator: _ @its.operator) @unary
(update_expression ["++" "--"] @its.operator) @unary
(method_invocation name: (_) @its.name) @call
(object_creation_expression type: (_) @its.name) @call
(explicit_constructor_invocation constructor: (_) @its.name) @call

(array_initializer) @collection
((method_invocation object: (identifier) @_class name: (_) @_factory arguments: (_) @collection)
  (#any-of? @_class "List" "Set" "Map" "Stream" "Arrays")
  (#any-of? @_factory "of" "asList"))
(string_literal) @string
[(decimal_integer_literal) (decimal_floating_point_literal)] @number
[(true) (false)] @boolean

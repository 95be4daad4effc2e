; opposites: Math.min/max Math.floor/ceil .startsWith/endsWith .toUpperCase/toLowerCase .indexOf/lastIndexOf
; opposites: math.min/max math.floor/ceil .exists/forall .take/drop .takeRight/dropRight
; opposites: .takeWhile/dropWhile .filter/filterNot
; removed: ()
; insteadOfThrow: %v
; bodyTemplate: { %v }
; tuple: (%s)
; nothing: Unit
; primitives: Boolean, Byte|Short|Int|Long|Float|Double, String
; type: Option\[.*\] => None
; type: (List|Seq)\[.*\] => Nil
; type: |Char|Nothing|[A-Z]\d?|.*=>.*
; type: .* => null

[(comment) (block_comment)] @comment
[(import_declaration) (annotation) (type_definition) (literal_type)] @skip
(case_clause pattern: (_) @label)

(class_definition name: (_) @its.name) @scope
(object_definition name: (_) @its.name) @scope
(trait_definition name: (_) @its.name) @scope
(function_definition name: (_) @its.name return_type: (_)? @its.type) @function
(function_definition return_type: (_) body: (block) @its.body) @function
(lambda_expression) @function
(return_expression (_) @its.value) @return
(function_definition
  body: [(identifier) (call_expression) (field_expression) (infix_expression) (prefix_expression)
    (instance_expression) (if_expression)] @return @its.value)
(function_definition
  body: [
    (block [(identifier) (call_expression) (field_expression) (infix_expression)] @return @its.value .)
    (indented_block [(identifier) (call_expression) (field_expression) (infix_expression)] @return @its.value .)])

(if_expression condition: (parenthesized_expression (_) @its.value)) @if
(if_expression condition: [(infix_expression) (identifier) (call_expression) (field_expression) (prefix_expression)] @its.value) @if
(guard condition: (_) @if @its.value)
(while_expression condition: (parenthesized_expression (_) @its.value)) @loop
(while_expression condition: [(infix_expression) (identifier) (call_expression) (field_expression) (prefix_expression)] @its.value) @loop
((for_expression enumerators: (_) ")" . body: (block) @block) (#set! as "loop's body"))
; A throw or a call in the last place of a block may be its value.
(if_expression consequence: [(throw_expression) @throw (block (throw_expression) @throw)] !alternative)
(if_expression consequence: [(call_expression) @statement (block (call_expression) @statement .)] !alternative)
(block (call_expression) @statement . [(expression) (val_definition) (var_definition)])
(indented_block (call_expression) @statement . [(expression) (val_definition) (var_definition)])
(while_expression body: [(call_expression) @statement (block (call_expression) @statement .)])
((function_definition return_type: (_) @_type body: (block (call_expression) @statement .))
  (#eq? @_type "Unit"))

(val_definition pattern: (identifier) @its.name type: (_)? @its.type value: (_) @its.value) @declaration
(var_definition pattern: (identifier) @its.name type: (_)? @its.type value: (_) @its.value) @declaration
(parameter name: (_) @its.name type: (_) @its.type) @declaration
(class_parameter name: (_) @its.name type: (_) @its.type) @declaration
(block (assignment_expression left: (_) @its.name right: (_) @its.value) @assignment)
(indented_block (assignment_expression left: (_) @its.name right: (_) @its.value) @assignment)

(infix_expression left: (_) @its.left operator: (_) @its.operator right: (_) @its.right) @binary
(prefix_expression ["!" "-"] @its.operator) @unary
(call_expression function: [(identifier) @its.name (field_expression field: (_) @its.name)]) @call
(instance_expression (type_identifier) @its.name) @call

; The items stay, since the type is inferred from them.
((call_expression function: (identifier) @_name arguments: (arguments) @collection)
  (#any-of? @_name "List" "Seq" "Vector" "Set" "Map" "Array")
  (#set! as "%s.take(0)"))
[(string) (interpolated_string_expression)] @string
[(integer_literal) (floating_point_literal)] @number
(boolean_literal) @boolean

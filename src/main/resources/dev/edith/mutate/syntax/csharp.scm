; traits: checksFlow
; opposites: Math.Min/Max MathF.Min/Max Math.Floor/Ceiling .StartsWith/EndsWith .ToUpper/ToLower
; opposites: .ToUpperInvariant/ToLowerInvariant .TrimStart/TrimEnd .IndexOf/LastIndexOf .First/Last
; opposites: .FirstOrDefault/LastOrDefault .Skip/Take .Min/Max .Any/All .OrderBy/OrderByDescending
; noFallback: default
; nothing: void|Task|ValueTask
; primitives: bool, s?byte|u?(short|int|long)|float|double|decimal, [sS]tring
; type: |var|ref .*
; type: .* => default

(comment) @comment
[(using_directive) (attribute_list) (global_attribute) (enum_declaration) (preproc_pragma)
 (preproc_line)] @skip
(preproc_if condition: (_) @skip)
(preproc_elif condition: (_) @skip)
[(constant_pattern) (relational_pattern)] @label
(for_statement update: [(postfix_unary_expression) (prefix_unary_expression)] @skip)

(class_declaration name: (_) @its.name) @scope
(struct_declaration name: (_) @its.name) @scope
(record_declaration name: (_) @its.name) @scope
(interface_declaration name: (_) @its.name) @scope
(method_declaration returns: (_) @its.type name: (_) @its.name) @function
; A method that has to set its out parameters keeps its body.
((method_declaration parameters: (_) @_parameters body: (block) @its.body) @function
  (#not-match? @_parameters "\\bout "))
(local_function_statement type: (_) @its.type name: (_) @its.name) @function
(property_declaration type: (_) @its.type name: (_) @its.name) @function
(operator_declaration type: (_) @its.type operator: _ @its.name) @function
(constructor_declaration name: (_) @its.name) @function
[(lambda_expression) (anonymous_method_expression)] @function
(return_statement (_) @its.value) @return
(method_declaration body: (arrow_expression_clause (_) @return @its.value))
(property_declaration value: (arrow_expression_clause (_) @return @its.value))

(if_statement condition: (_) @its.value consequence: (_) @its.body) @if
(when_clause (_) @if @its.value)
(conditional_expression condition: (_) @its.value) @ternary
(while_statement condition: (_) @its.value) @loop
(do_statement condition: (_) @its.value) @loop
(for_statement condition: (_) @its.value) @loop
[(for_statement) (foreach_statement)] @loop
((foreach_statement body: (block) @block) (#set! as "loop's body"))
((if_statement alternative: (block) @block) (#set! as "else branch"))
((catch_clause body: (_) @block) (#set! as "handler"))
((finally_clause (block) @block) (#set! as "finally block"))
(switch_statement) @switch
[(break_statement) (continue_statement)] @jump
(throw_statement) @throw
(expression_statement
  [(invocation_expression) (await_expression (invocation_expression))]) @statement

(variable_declaration type: (_) @its.type (variable_declarator name: (_) @its.name) @declaration)
(variable_declarator "=" (_) @its.value) @declaration
(parameter type: (_) @its.type name: (_) @its.name) @declaration
(assignment_expression left: (_) @its.name operator: _ @its.operator right: (_) @its.value) @assignment
[(declaration_pattern) (declaration_expression)] @binding
(argument "out") @binding
(parenthesized_expression (assignment_expression) @binding)

(binary_expression left: (_) @its.left operator: _ @its.operator right: (_) @its.right) @binary
(prefix_unary_expression ["!" "-" "++" "--"] @its.operator) @unary
(postfix_unary_expression ["++" "--"] @its.operator) @unary
(conditional_access_expression "?" @optional)
(invocation_expression
  function: [
    (identifier) @its.name
    (generic_name (identifier) @its.name)
    (member_access_expression name: (_) @its.name)
    (conditional_access_expression (member_binding_expression name: (_) @its.name))]) @call
(object_creation_expression type: (_) @its.name) @call
(expression_statement (await_expression "await" @await))

(initializer_expression) @collection
[(string_literal) (verbatim_string_literal) (raw_string_literal)
 (interpolated_string_expression)] @string
[(integer_literal) (real_literal)] @number
(boolean_literal) @boolean

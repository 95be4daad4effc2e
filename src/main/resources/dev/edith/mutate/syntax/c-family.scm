; What C and C++ share.
; traits: hasPointers
; opposites: floor/ceil floorf/ceilf fmin/fmax toupper/tolower strchr/strrchr
; type: ((un)?signed|short|long|int|char|float|double|const| |(std::)?(s?size_t|u?int\d+_t))+ => 0

(comment) @comment
[(preproc_include) (preproc_def) (preproc_function_def) (preproc_call) (type_definition)
 (enumerator_list) (attribute_specifier) (attribute_declaration) (bitfield_clause)
 (alignas_qualifier) (gnu_asm_expression) (subscript_designator)] @skip
(preproc_if condition: (_) @skip)
(preproc_elif condition: (_) @skip)
(linkage_specification value: (_) @skip)
(array_declarator size: (_) @skip)
(case_statement value: (_) @label)
(for_statement update: (update_expression) @skip)
((expression_statement (call_expression arguments: (argument_list . (identifier) @_stream))) @skip
  (#eq? @_stream "stderr"))
((call_expression function: (identifier) @_name) @skip (#eq? @_name "_Static_assert"))

(function_definition type: (_) @its.type body: (_) @its.body) @function
(function_definition declarator: (function_declarator declarator: (_) @its.name)) @function
(function_definition declarator: (pointer_declarator "*" @its.type)) @function
(function_definition
  declarator: (pointer_declarator declarator: (function_declarator declarator: (_) @its.name))) @function
(return_statement (_) @its.value) @return

(conditional_expression condition: (_) @its.value) @ternary
(do_statement condition: (parenthesized_expression (_) @its.value)) @loop
(for_statement condition: (_) @its.value) @loop
(for_statement) @loop
((else_clause (compound_statement) @block) (#set! as "else branch"))
(switch_statement) @switch
[(break_statement) (continue_statement)] @jump
(expression_statement (call_expression)) @statement

(declaration type: (_) @its.type declarator: (identifier) @its.name @declaration)
(declaration type: (_) @its.type
  declarator: (init_declarator declarator: (identifier) @its.name value: (_) @its.value) @declaration)
(declaration type: (_) @its.type
  declarator: (pointer_declarator "*" @its.type declarator: (identifier) @its.name) @declaration)
(declaration type: (_) @its.type
  declarator: (init_declarator
    declarator: (pointer_declarator "*" @its.type declarator: (identifier) @its.name)
    value: (_) @its.value) @declaration)
(array_declarator declarator: (identifier) @its.name) @its.type @declaration
(parameter_declaration type: (_) @its.type declarator: (identifier) @its.name) @declaration
(parameter_declaration type: (_) @its.type
  declarator: (pointer_declarator "*" @its.type declarator: (identifier) @its.name)) @declaration
(field_declaration type: (_) @its.type declarator: (field_identifier) @its.name @declaration)
(field_declaration type: (_) @its.type
  declarator: (pointer_declarator "*" @its.type declarator: (field_identifier) @its.name) @declaration)
(assignment_expression left: (_) @its.name operator: _ @its.operator right: (_) @its.value) @assignment
(parenthesized_expression (assignment_expression) @binding)

(binary_expression left: (_) @its.left operator: _ @its.operator right: (_) @its.right) @binary
(unary_expression operator: _ @its.operator) @unary
(update_expression operator: _ @its.operator) @unary
(call_expression function: [(identifier) @its.name (field_expression field: (_) @its.name)]) @call

[(string_literal) (concatenated_string)] @string
(number_literal) @number
[(true) (false)] @boolean
; No build compiles what lies between #if 0 and its #else.
((preproc_if condition: (number_literal) @_zero (_) @skip) (#eq? @_zero "0")
  (#not-match? @skip "^#\\s*el"))

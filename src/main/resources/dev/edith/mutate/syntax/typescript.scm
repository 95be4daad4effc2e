; inherits: ecmascript
; noFallback: undefined!
; valueOfBody: undefined as any
; TypeScript narrows no type in what true and false make unreachable, but ignores 1 and 0.
; forced: 1, 0
; evaluated: (%s) || 1, (%s) && 0
; narrowing: (?s)!?[\w$.?]+|.*(\b(null|undefined|typeof|instanceof|in|is[A-Z]\w*)\b|=== ["'A-Z]).*
; nothing: void|undefined|any|Promise<void>|asserts .*
; primitives: boolean|\w+ is .*, number, string
; type: [\w.]+\[\] => []
; type: never
; type: .* => null as any

[(type_annotation) (type_arguments) (type_parameters) (type_predicate_annotation)
 (asserts_annotation) (interface_declaration) (type_alias_declaration) (ambient_declaration)
 (function_signature) (method_signature) (abstract_method_signature) (implements_clause)
 (accessibility_modifier) (override_modifier) "readonly"] @annotation
(as_expression "as" @annotation _ @annotation)
(satisfies_expression "satisfies" @annotation (_) @annotation)
(non_null_expression "!" @annotation)
(optional_parameter "?" @annotation)
(import_statement "type") @annotation
(export_statement declaration: [(interface_declaration) (type_alias_declaration)]) @annotation
(enum_declaration) @skip

(abstract_class_declaration name: (_) @its.name) @scope
(internal_module name: (_) @its.name) @scope
(function_declaration return_type: (_ (_) @its.type)) @function
(method_definition return_type: (_ (_) @its.type)) @function
(function_expression return_type: (_ (_) @its.type)) @function
(arrow_function return_type: (_ (_) @its.type)) @function

(variable_declarator name: (identifier) @its.name type: (type_annotation (_) @its.type)) @declaration
(required_parameter pattern: (identifier) @its.name type: (type_annotation (_) @its.type)) @declaration
(public_field_definition name: (_) @its.name type: (type_annotation (_) @its.type)) @declaration
(public_field_definition name: (_) @its.name value: (_) @its.value) @declaration

((member_expression (optional_chain) @optional) (#set! as "!."))
((subscript_expression (optional_chain) @optional) (#set! as "!"))
((call_expression "?." @optional) (#set! as "!"))
((object) @collection (#set! as "{} as any"))
(string) @string
; A property often has a type of a few literals, such as the kind of a union.
((pair value: (string) @string) (#set! as "%s as any"))

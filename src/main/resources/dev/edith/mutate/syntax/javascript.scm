; inherits: ecmascript jsx
; noFallback: undefined
; nothing:
; type: .* => null

(field_definition property: (_) @its.name value: (_) @its.value) @declaration
((member_expression (optional_chain) @optional) (#set! as "."))
(subscript_expression (optional_chain) @optional)
(call_expression (optional_chain) @optional)
(object) @collection
(string) @string

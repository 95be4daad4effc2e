; The text of an attribute is markup, like the text between tags.
(jsx_attribute (string) @skip)

"""From text to terms: decoding, tokens, syntax trees, type inference and files."""

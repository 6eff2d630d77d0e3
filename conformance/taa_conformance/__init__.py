"""The conformance suite for backends of the algebra."""

package io.jobgate.read;

/** A part of the input: bytes of binary, or characters of text. The end is excluded. */
record Span(int start, int end) {}

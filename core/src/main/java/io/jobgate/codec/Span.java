package io.jobgate.codec;

/** A part of the input: bytes of binary, or characters of text. The end is excluded. */
public record Span(int start, int end) {}

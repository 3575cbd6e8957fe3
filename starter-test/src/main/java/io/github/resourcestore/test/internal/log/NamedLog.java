package io.github.resourcestore.test.internal.log;

import org.jspecify.annotations.Nullable;

/** A log, with the name of its store if that has one. */
public record NamedLog(@Nullable String name, OperationLog log) {}

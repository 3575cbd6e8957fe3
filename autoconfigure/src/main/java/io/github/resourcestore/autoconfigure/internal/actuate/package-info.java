/** Metrics and health, for an application that has Micrometer or Actuator. */
@NullMarked
package io.github.resourcestore.autoconfigure.internal.actuate;

import org.jspecify.annotations.NullMarked;

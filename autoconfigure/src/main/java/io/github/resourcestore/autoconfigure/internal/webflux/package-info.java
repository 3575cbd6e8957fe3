/** Sends the responses of {@code ResourceResponses} in WebFlux. */
@NullMarked
package io.github.resourcestore.autoconfigure.internal.webflux;

import org.jspecify.annotations.NullMarked;

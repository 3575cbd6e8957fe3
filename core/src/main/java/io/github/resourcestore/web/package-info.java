/** Sends stored files from the controllers of Spring MVC and WebFlux. It needs {@code spring-web}. */
@NullMarked
package io.github.resourcestore.web;

import org.jspecify.annotations.NullMarked;

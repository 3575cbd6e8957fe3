/** Formats failure messages, and parses the paths that a test gives. It is not API, and may change in any release. */
@NullMarked
package io.github.resourcestore.test.internal.text;

import org.jspecify.annotations.NullMarked;

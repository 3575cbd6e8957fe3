/**
 * Sends a stored file over HTTP, for {@code ResourceResponses} and for signed links. It needs {@code spring-web}.
 *
 * <ol>
 *   <li>The file is looked up. The response's headers describe that {@code FileVersion}.
 *   <li>{@code DownloadPlan} decides from the request's conditions and ranges what is sent.
 *   <li>The content is opened only when it is sent, and only as far as it is wanted. If the file has another version by
 *       then, none of it is sent under the old headers.
 * </ol>
 */
@NullMarked
package io.github.resourcestore.internal.download;

import org.jspecify.annotations.NullMarked;

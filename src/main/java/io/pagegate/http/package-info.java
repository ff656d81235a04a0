/** Values and rules of HTTP itself, with no sockets: query strings, paths, links, entity tags and headers. */
@NullMarked
package io.pagegate.http;

import org.jspecify.annotations.NullMarked;

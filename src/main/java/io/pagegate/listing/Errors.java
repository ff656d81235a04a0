package io.pagegate.listing;

import io.pagegate.dialect.Dialect;
import io.pagegate.dialect.Reply;
import io.pagegate.event.Event;
import io.pagegate.event.Events;
import io.pagegate.http.QueryString;
import io.pagegate.problem.Fault;
import io.pagegate.problem.Problem;
import io.pagegate.upstream.Cors;
import io.pagegate.upstream.Incoming;
import java.time.InstantSource;

/** Makes the reply to anything that went wrong in the proxy itself. */
public record Errors(Cors cors, InstantSource clock, Events events) {
    public Reply reply(Throwable cause, String route, Dialect dialect, Incoming incoming) {
        Problem problem = asProblem(cause);
        events.report(new Event.Refused(route, problem.fault().code()));
        Reply reply =
                dialect.error(problem, incoming.rawPath(), QueryString.parse(incoming.rawQuery()), clock.instant());
        return reply.with(cors.forError(route, incoming.received()));
    }

    private Problem asProblem(Throwable cause) {
        if (cause instanceof Problem problem) {
            return problem;
        }
        events.report(new Event.Crashed(cause));
        return cause instanceof OutOfMemoryError
                ? new Problem(Fault.MEMORY_FULL, "The proxy ran out of heap; try again shortly")
                : new Problem(Fault.INTERNAL_ERROR, "The proxy failed on this request; its log has the cause");
    }
}

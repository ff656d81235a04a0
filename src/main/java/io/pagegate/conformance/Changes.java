package io.pagegate.conformance;

import static java.util.Objects.requireNonNullElse;

import io.pagegate.document.Json;
import io.pagegate.format.PageView;
import io.pagegate.format.Variable;
import io.pagegate.http.Headers;
import io.pagegate.probe.Probe;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Tells a list that changes during a run from an API that is at fault. */
final class Changes {
    private Changes() {}

    /** Asks again for pages that were seen before, and says whether the list itself is now another. */
    static boolean happened(Api api, Walker walker, Exchange suspect) {
        try {
            Exchange opening = walker.opening().exchange();
            Rows identity = walker.identity();
            Stream<Exchange> oracle =
                    Stream.ofNullable(api.plan().oracle()).filter(api::hasAsked).map(api::get);
            return Stream.of(opening, api.samples().get(0).exchange(), suspect)
                            .distinct()
                            .filter(seen -> seen.status() == 200 && seen.json() != null)
                            .anyMatch(seen -> differs(api, identity, seen))
                    || oracle.anyMatch(seen -> !sizeOf(seen).equals(sizeOf(api.send(false, seen.url(), Headers.NONE))));
        } catch (Skip | Violation | Probe.Failure cannotTell) {
            return false;
        }
    }

    private static boolean differs(Api api, Rows identity, Exchange seen) {
        PageView before = api.view(seen);
        PageView now = api.view(api.send(false, seen.url(), Headers.NONE));
        if (!before.number(Variable.TOTAL).equals(now.number(Variable.TOTAL))) {
            return true;
        }
        List<String> old = identity.keys(requireNonNullElse(before.items(), List.of()));
        List<String> fresh = identity.keys(requireNonNullElse(now.items(), List.of()));
        // Rows that came or went leave the others in their order. An unsteady order does not, and is a fault.
        List<String> stayed =
                old.stream().filter(new HashSet<>(fresh)::contains).toList();
        boolean inOrder = stayed.equals(
                fresh.stream().filter(new HashSet<>(old)::contains).toList());
        return !old.equals(fresh) && inOrder && stayed.size() >= 3;
    }

    private static Optional<Integer> sizeOf(Exchange oracle) {
        return Optional.ofNullable(oracle.json()).map(json -> Json.write(json).length());
    }
}

package io.pagegate.dialect;

import io.pagegate.document.Json;
import io.pagegate.document.Scalar;
import io.pagegate.format.Role;
import io.pagegate.http.Param;
import io.pagegate.http.QueryString;
import io.pagegate.problem.Fault;
import io.pagegate.problem.Problem;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A request's parameters, sorted by what they mean. One reader fills it, and after that it does not change. */
final class Inputs {
    private static final Role[] ROLES = Role.values();

    private final Map<Role, List<Given>> byRole = new EnumMap<>(Role.class);
    private final List<Param> filters = new ArrayList<>();
    private final List<Param> forwarded = new ArrayList<>();
    private final QueryString sent;
    private boolean startsCursorWalk;
    private @Nullable InputTree tree;

    Inputs(QueryString sent) {
        this.sent = sent;
    }

    /** An empty value counts as absent. */
    void add(Role role, Given given) {
        if (given.value() instanceof Scalar scalar
                && (scalar.isNull() || scalar.text().isEmpty())) {
            startsCursorWalk |= role == Role.CURSOR;
        } else {
            byRole.computeIfAbsent(role, unused -> new ArrayList<>(1)).add(given);
        }
    }

    void addFilter(Param param) {
        if (!param.value().isEmpty()) {
            filters.add(param);
        }
    }

    void forward(Param param) {
        forwarded.add(param);
    }

    void setTree(InputTree tree) {
        this.tree = tree;
    }

    List<Given> all(Role role) {
        return byRole.getOrDefault(role, List.of());
    }

    /** The one value that a role has, however often and under whichever spellings it was given. */
    @Nullable
    Given one(Role role, Function<Given, ?> meaning) {
        List<Given> all = all(role);
        for (int index = 1; index < all.size(); index++) {
            if (!meaning.apply(all.get(0)).equals(meaning.apply(all.get(index)))) {
                throw conflict(all.get(0), all.get(index), "disagree");
            }
        }
        return all.isEmpty() ? null : all.get(0);
    }

    @Nullable
    Given one(Role role) {
        return one(role, given -> Json.write(given.value()));
    }

    static Problem conflict(Given first, Given second, String how) {
        String message = first.parameter() + " and " + second.parameter() + " " + how + "; give only one";
        return new Problem(Fault.CONFLICTING_PARAMETERS, message, second.parameter());
    }

    /** Filters that are parameters of their own. */
    List<Param> filters() {
        return filters;
    }

    QueryString sent() {
        return sent;
    }

    QueryString forwarded() {
        return new QueryString(forwarded);
    }

    @Nullable
    InputTree tree() {
        return tree;
    }

    Framing framing() {
        return tree == null ? Framing.PLAIN : tree.framing();
    }

    boolean startsCursorWalk() {
        return startsCursorWalk;
    }

    boolean givesPaging() {
        for (Role role : ROLES) {
            if (role.isPaging() && byRole.containsKey(role)) {
                return true;
            }
        }
        return startsCursorWalk;
    }

    boolean givesSortOrFilter() {
        return !filters.isEmpty()
                || Stream.of(Role.SORT, Role.FILTER, Role.SEARCH).anyMatch(byRole::containsKey);
    }

    /** The format's own names that were used. A client cannot add to the names that there are. */
    List<String> spellings() {
        List<String> names = new ArrayList<>(4);
        for (List<Given> givens : byRole.values()) {
            for (Given given : givens) {
                names.add(given.parameter());
            }
        }
        return names;
    }
}

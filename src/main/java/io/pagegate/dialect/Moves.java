package io.pagegate.dialect;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.pagegate.document.Json;
import io.pagegate.document.Mapping;
import io.pagegate.document.Node;
import io.pagegate.document.Scalar;
import io.pagegate.format.Edges;
import io.pagegate.format.Format;
import io.pagegate.format.Role;
import io.pagegate.format.Syntax;
import io.pagegate.http.Param;
import io.pagegate.http.Percent;
import io.pagegate.http.QueryString;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Writes a request again with another position, in the client's own spellings. */
final class Moves {
    private final Syntax syntax;
    private final Edges edges;
    private final String snapshotPrefix;
    private final Set<String> positionNames = new HashSet<>();

    Moves(Format format) {
        this.syntax = format.syntax();
        this.edges = format.edges();
        this.snapshotPrefix =
                syntax.reads(Role.SNAPSHOT) ? "&" + Percent.encode(syntax.mainName(Role.SNAPSHOT)) + "=" : "";
        for (Role role : List.of(Role.PAGE, Role.OFFSET, Role.END, Role.RANGE, Role.CURSOR, Role.SNAPSHOT)) {
            positionNames.addAll(syntax.namesOf(role));
        }
    }

    int firstPage() {
        return edges.firstPage();
    }

    /** What goes before a snapshot's id in a link; empty if the format has no name for one. */
    String snapshotPrefix() {
        return snapshotPrefix;
    }

    boolean isPosition(String name) {
        return positionNames.contains(name);
    }

    /** The parameters for the rows at an offset. A cursor cannot say that, so the format's usual position does. */
    List<Param> to(Place place, long offset, int size) {
        Role style = place.style() == Role.CURSOR ? syntax.position() : place.style();
        String name = style == place.style() ? place.name() : syntax.mainName(style);
        List<Param> params = new ArrayList<>(2);
        switch (style) {
            case PAGE -> params.add(Param.of(name, Long.toString(offset / size + edges.firstPage())));
            case OFFSET -> params.add(Param.of(name, Long.toString(offset)));
            case RANGE -> params.add(Param.of(name, "[" + offset + "," + (offset + size - 1) + "]"));
            default -> params.add(Param.of(name, ""));
        }
        if (place.sizedByEnd()) {
            params.add(Param.of(requireNonNull(place.sizeName()), Long.toString(offset + size)));
        } else if (size != place.size() && style != Role.RANGE) {
            params.addAll(size(place, size));
        }
        return params;
    }

    /** A request for just the second row, with nothing else of the format's in it. */
    QueryString secondRow(Asked asked) {
        Place place = asked.place();
        List<Param> params = to(place, 1, 1);
        if (place.size() == 1 && !place.sizedByEnd() && place.style() != Role.RANGE) {
            params.addAll(size(place, 1));
        }
        InputTree tree = asked.inputs().tree();
        if (tree == null) {
            return asked.forwarded().plus(params);
        }
        boolean bracketed = !tree.params().contains(tree.param());
        if (bracketed) {
            return asked.forwarded().plus(params.stream().map(Moves::inBrackets).toList());
        }
        Node input = new Framing(false, tree.framing().superjson()).wrap(placed(tree.rest(), params));
        return asked.forwarded()
                .without(List.of(tree.param()))
                .plus(List.of(Param.of(tree.param(), Json.write(input))));
    }

    /** The whole input with this position in place of its own. */
    Param inTree(InputTree tree, List<Param> position) {
        Mapping members = tree.whole();
        for (String name : positionNames) {
            List<String> path = List.of(name.split("\\.", -1));
            members = members.at(path) == null ? members : members.withAt(path, Scalar.NULL);
        }
        return Param.of(tree.param(), Json.write(tree.framing().wrap(placed(members, position))));
    }

    private List<Param> size(Place place, int size) {
        if (!syntax.reads(Role.SIZE)) {
            return List.of();
        }
        return List.of(
                Param.of(requireNonNullElse(place.sizeName(), syntax.mainName(Role.SIZE)), Integer.toString(size)));
    }

    private Mapping placed(Mapping members, List<Param> position) {
        Mapping moved = members;
        for (Param param : position) {
            Node value = syntax.namesOf(Role.CURSOR).contains(param.name())
                    ? Scalar.of(param.value())
                    : Json.parse(param.value());
            moved = moved.withAt(List.of(param.name().split("\\.", -1)), value);
        }
        return moved;
    }

    private static Param inBrackets(Param param) {
        return Param.of(param.name().replaceAll("\\.([^.]*)", "[$1]"), param.value());
    }
}

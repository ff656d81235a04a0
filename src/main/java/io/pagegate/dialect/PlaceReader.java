package io.pagegate.dialect;

import static java.util.Objects.requireNonNullElse;

import io.pagegate.document.Sequence;
import io.pagegate.format.Edges;
import io.pagegate.format.ErrorShape;
import io.pagegate.format.Format;
import io.pagegate.format.Role;
import io.pagegate.format.Syntax;
import io.pagegate.problem.Fault;
import io.pagegate.problem.Problem;
import io.pagegate.query.Cursor;
import io.pagegate.query.Limits;
import io.pagegate.query.Selection;
import io.pagegate.query.Window;
import org.jspecify.annotations.Nullable;

/** Turns any way to give a position and a size into one window, under the format's edge rules. */
final class PlaceReader {
    private static final Role[] POSITIONS = {Role.PAGE, Role.OFFSET, Role.RANGE, Role.CURSOR};
    /** Beyond any list, and far enough from overflow that a size can be added. */
    private static final long FARTHEST = Long.MAX_VALUE / 2;

    private final Syntax syntax;
    private final Edges edges;
    private final ErrorShape errors;

    PlaceReader(Format format) {
        this.syntax = format.syntax();
        this.edges = format.edges();
        this.errors = format.errors();
    }

    Place read(Inputs inputs, Selection selection) {
        Role style = null;
        Given position = null;
        for (Role role : POSITIONS) {
            Given given = role == Role.PAGE || role == Role.OFFSET
                    ? number(inputs, role, Fault.INVALID_PAGE)
                    : inputs.one(role);
            if (given != null && position != null) {
                throw Inputs.conflict(position, given, "both give the position");
            }
            if (given != null) {
                style = role;
                position = given;
            }
        }
        Given size = number(inputs, Role.SIZE, Fault.INVALID_SIZE);
        Given end = number(inputs, Role.END, Fault.INVALID_PAGE);
        if (end != null) {
            if (position != null && style != Role.OFFSET) {
                throw Inputs.conflict(position, end, "both give the position");
            }
            return between(position, end, size);
        }
        if (position == null || style == null) {
            return start(inputs, size);
        }
        return style == Role.RANGE ? range(position, size) : at(style, position, size, selection);
    }

    /** Refuses a page after the last, in a format that does. */
    void checkWithin(Place place, int total) {
        if (place.window() instanceof Window.At at
                && at.offset() > 0
                && at.offset() >= total
                && edges.beyondLast() != Edges.BeyondLast.EMPTY) {
            long lastPage = Math.max(0, total - 1L) / place.size() + edges.firstPage();
            String last = place.style() == Role.PAGE ? "the last page is " + lastPage : "there are " + total + " rows";
            Fault fault =
                    edges.beyondLast() == Edges.BeyondLast.REJECT ? Fault.PAGE_OUT_OF_RANGE : Fault.PAGE_NOT_FOUND;
            throw new Problem(fault, "Invalid page: " + last, place.name());
        }
    }

    private static @Nullable Given number(Inputs inputs, Role role, Fault fault) {
        return inputs.one(role, given -> given.wholeNumber(fault));
    }

    private Place start(Inputs inputs, @Nullable Given sizeGiven) {
        int size = size(sizeGiven);
        boolean whole = !inputs.givesPaging() && edges.unpaged() != Edges.Unpaged.FIRST_PAGE;
        Role style = inputs.startsCursorWalk() ? Role.CURSOR : syntax.position();
        Window window = whole ? new Window.Whole() : new Window.At(0, size);
        return new Place(window, size, style, syntax.mainName(style), nameOf(sizeGiven), false, edges.firstPage());
    }

    private Place at(Role style, Given position, @Nullable Given sizeGiven, Selection selection) {
        int size = size(sizeGiven);
        long page = style == Role.PAGE ? page(position) : edges.firstPage();
        Window window = switch (style) {
            case PAGE -> new Window.At(Math.min(page - edges.firstPage(), FARTHEST / size) * size, size);
            case OFFSET -> new Window.At(offset(position), size);
            default ->
                new Window.From(
                        Cursor.decode(position.text(Fault.INVALID_CURSOR), selection, position.parameter()), size);
        };
        return new Place(window, size, style, position.parameter(), nameOf(sizeGiven), false, page);
    }

    private Place between(@Nullable Given start, Given end, @Nullable Given size) {
        long offset = start == null ? 0 : offset(start);
        int rows = span(offset, end.wholeNumber(Fault.INVALID_PAGE), end, size);
        String name = start == null ? syntax.mainName(Role.OFFSET) : start.parameter();
        return new Place(
                new Window.At(offset, rows), rows, Role.OFFSET, name, end.parameter(), true, edges.firstPage());
    }

    private Place range(Given range, @Nullable Given size) {
        if (!(range.json(Fault.INVALID_PAGE) instanceof Sequence ends)
                || ends.items().size() != 2) {
            throw new Problem(
                    Fault.INVALID_PAGE,
                    range.parameter() + " must be a pair of offsets, such as [0,24]",
                    range.parameter());
        }
        long offset = offset(new Given(range.parameter(), ends.items().get(0), true));
        long last = new Given(range.parameter(), ends.items().get(1), true).wholeNumber(Fault.INVALID_PAGE);
        int rows = span(offset, Math.min(last, Long.MAX_VALUE - 1) + 1, range, size);
        return new Place(
                new Window.At(offset, rows), rows, Role.RANGE, range.parameter(), null, false, edges.firstPage());
    }

    /** A range is never clamped, since its client would take a short answer for the end of the list. */
    private int span(long offset, long end, Given given, @Nullable Given size) {
        int most = Math.max(Limits.RANGE_ROWS, edges.maxSize());
        if (end <= offset || end - offset > most) {
            throw new Problem(Fault.INVALID_SIZE, "A range must hold from 1 to " + most + " rows", given.parameter());
        }
        if (size != null && size.wholeNumber(Fault.INVALID_SIZE) != end - offset) {
            throw Inputs.conflict(given, size, "disagree");
        }
        return (int) (end - offset);
    }

    private long page(Given given) {
        long page = given.wholeNumber(Fault.INVALID_PAGE);
        if (page >= edges.firstPage()) {
            return page;
        }
        String message = "Invalid page: pages are numbered from " + edges.firstPage();
        if (edges.belowFirst() == Edges.BelowFirst.REJECT || (page < 0 && edges.firstPage() == 1)) {
            throw new Problem(Fault.INVALID_PAGE, message, given.parameter());
        }
        if (edges.belowFirst() == Edges.BelowFirst.NOT_FOUND) {
            throw new Problem(Fault.PAGE_NOT_FOUND, message, given.parameter());
        }
        return edges.firstPage();
    }

    private static long offset(Given given) {
        long offset = given.wholeNumber(Fault.INVALID_PAGE);
        if (offset < 0) {
            throw new Problem(Fault.INVALID_PAGE, given.parameter() + " must be 0 or more", given.parameter());
        }
        return Math.min(offset, FARTHEST);
    }

    private int size(@Nullable Given given) {
        if (given == null) {
            return edges.defaultSize();
        }
        long size = given.wholeNumber(Fault.INVALID_SIZE);
        if (size < 1 || (size > edges.maxSize() && edges.oversize() == Edges.Oversize.REJECT)) {
            String own = size < 1 ? errors.sizeTooSmall() : errors.sizeTooLarge();
            String message = requireNonNullElse(own, given.parameter() + " must be from 1 to " + edges.maxSize());
            throw new Problem(Fault.INVALID_SIZE, message, given.parameter());
        }
        return (int) Math.min(size, edges.maxSize());
    }

    private static @Nullable String nameOf(@Nullable Given given) {
        return given == null ? null : given.parameter();
    }
}

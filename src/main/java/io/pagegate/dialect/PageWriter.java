package io.pagegate.dialect;

import io.netty.util.AsciiString;
import io.pagegate.format.Edges;
import io.pagegate.format.Shape;
import io.pagegate.format.Template;
import io.pagegate.format.Variable;
import io.pagegate.http.Header;
import io.pagegate.http.Headers;
import io.pagegate.http.Percent;
import io.pagegate.snapshot.ByteArray;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes pages in one shape. */
final class PageWriter {
    private record HeaderTemplate(AsciiString name, Template value) {}

    private final Map<Framing, BodyWriter> framed = new HashMap<>();
    private final BodyWriter plain;
    private final List<HeaderTemplate> headers = new ArrayList<>();
    private final List<String> itemsPath;

    PageWriter(Shape shape, boolean framable) {
        this.plain = new BodyWriter(shape.body());
        this.itemsPath = shape.itemsPath();
        if (framable) {
            for (Framing framing :
                    List.of(new Framing(true, false), new Framing(false, true), new Framing(true, true))) {
                framed.put(framing, new BodyWriter(framing.wrapPage(shape.body())));
            }
        }
        shape.headers().forEach((name, value) -> headers.add(new HeaderTemplate(AsciiString.cached(name), value)));
    }

    Reply write(Edges edges, Asked asked, Found found, PageLinks links) {
        Values values = new PageValues(edges, asked, found, links, itemsPath);
        List<Header> lines = new ArrayList<>(headers.size() + 12);
        for (HeaderTemplate header : headers) {
            String value = BodyWriter.text(header.value(), values);
            if (value != null) {
                boolean safe = header.value() instanceof Template.Slot slot && slot.variable() != Variable.UPSTREAM;
                lines.add(Header.of(header.name(), (safe || Header.isValue(value)) ? value : Percent.encode(value)));
            }
        }
        ByteArray envelope = new ByteArray(128);
        BodyWriter body =
                framed.isEmpty() ? plain : framed.getOrDefault(asked.inputs().framing(), plain);
        int itemsAt = body.write(values, envelope);
        return new Reply(200, new Headers(lines), new PageBody(envelope, itemsAt, found, asked.projection()));
    }
}

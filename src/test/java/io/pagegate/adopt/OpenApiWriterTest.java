package io.pagegate.adopt;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.pagegate.config.Settings;
import io.pagegate.format.Formats;
import io.pagegate.format.Question;
import io.pagegate.http.QueryString;
import io.pagegate.testing.Data;
import io.pagegate.testing.Message;
import io.pagegate.testing.Story;
import io.swagger.v3.parser.OpenAPIV3Parser;
import io.swagger.v3.parser.core.models.SwaggerParseResult;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

class OpenApiWriterTest extends Story {
    private static final SchemaRegistry SCHEMAS = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);

    private static List<?> faults(JsonNode responses, Message answer, JsonNode body) {
        JsonNode schema = responses
                .path(Integer.toString(answer.status()))
                .path("content")
                .path(answer.header("Content-Type"))
                .get("schema");
        assertThat(schema).as(answer.firstLine()).isNotNull();
        return SCHEMAS.getSchema(schema).validate(body);
    }

    @ParameterizedTest
    @FieldSource("io.pagegate.format.Formats#NAMES")
    void aRealParserAcceptsItAndLiveResponsesFitIt(String name) {
        origin.on("/t/1/r", Data.rows(5));
        Settings settings = settings("format: " + name, """
                routes:
                  - {path: '/t/{t}/r', fields: {group: {param: kind, values: [a, b, c]}}, includes: {o: {from: /o, local: id}}, when: {headers: {X-Who: hush}}}
                  - {path: '/t/{other}/r'}
                  - {path: /files/**}""");
        String document = OpenApiWriter.write(settings.routes(), "/");
        SwaggerParseResult parsed = new OpenAPIV3Parser().readContents(document);
        assertThat(parsed.getMessages()).isEmpty();
        assertThat(parsed.getOpenAPI().getPaths()).containsOnlyKeys("/t/{t}/r", "/files/{rest}");
        assertThat(document).doesNotContain("hush", origin.url());

        start(settings);
        JsonNode responses = Data.json(document).get("paths").get("/t/{t}/r").at("/get/responses");
        Question question = new Question(Formats.builtIn(name));
        for (Question asked :
                List.of(question, question.page(0, 2), question.page(2, 2), question.page(9, 2), question.page(0, 0))) {
            Message answer = proxy.get(asked.addedTo(QueryString.parse("")).appendedTo("/t/1/r"));
            assertThat(faults(responses, answer, answer.json())).isEmpty();
            assertThat(faults(responses, answer, Data.like("{'other':'shape'}")))
                    .isNotEmpty();
        }
        Message page =
                proxy.get(question.page(1, 2).addedTo(QueryString.parse("")).appendedTo("/t/1/r"));
        assertThat(responses.at("/200/headers").fieldNames())
                .toIterable()
                .allMatch(header -> page.header(header) != null);
    }
}

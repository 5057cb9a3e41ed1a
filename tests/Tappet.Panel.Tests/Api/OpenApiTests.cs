using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using Microsoft.OpenApi;

namespace Tappet.Panel.Tests.Api;

public sealed class OpenApiTests
{
    [Fact]
    public async Task The_description_is_valid_and_real_answers_have_just_the_fields_that_it_gives()
    {
        await using var running = await ServedRailway.StartAsync(ServedRailway.Loop);
        await running.DoAsync("train T1 enters at signal 1 length 100m by hand", "set signal 3", "fail signal 3");
        string text = await running.Http.GetStringAsync("/api/v1/openapi.json");
        var read = OpenApiDocument.Parse(text, "json");
        Assert.Empty(read.Diagnostic!.Errors.Concat(read.Diagnostic.Warnings));

        (string Method, string Path, string? Body)[] changes =
        [
            ("put", "/api/v1/speed", "{\"speed\": 1}"),
            ("post", "/api/v1/commands", "{\"command\": \"set signal 3\"}"),
            ("post", "/api/v1/commands", "{\"command\": \"set signal 2\"}"),
            ("post", "/api/v1/commands", "{\"command\": \"sett signal 2\"}"),
        ];
        var document = JsonNode.Parse(text)!;
        foreach (
            var (method, path, body) in read.Document!.Paths.Where(each =>
                    each.Value.Operations!.ContainsKey(HttpMethod.Get)
                )
                .Select(each => ("get", each.Key, (string?)null))
                .Concat(changes)
        )
        {
            using var answer = await running.Http.SendAsync(
                new(HttpMethod.Parse(method), path) { Content = body is null ? null : new StringContent(body) },
                HttpCompletionOption.ResponseHeadersRead
            );
            var response = document["paths"]![path]![method]!["responses"]![$"{(int)answer.StatusCode}"];
            Assert.True(response is not null, $"{method} {path} answered {answer.StatusCode}");
            string type = answer.Content.Headers.ContentType!.MediaType!;
            var schema = Resolved(response, document)["content"]![type]!["schema"]!;
            if (type == "application/json")
            {
                string json = await answer.Content.ReadAsStringAsync();
                Assert.True(
                    JsonSchema
                        .FromText(schema.ToJsonString())
                        .Evaluate(JsonSerializer.Deserialize<JsonElement>(json))
                        .IsValid,
                    $"{method} {path} answered {json}"
                );
            }
        }
    }

    /// <summary>With references put in place, and no field allowed that is not described.</summary>
    private static JsonNode Resolved(JsonNode node, JsonNode document) =>
        node switch
        {
            JsonObject reference when reference["$ref"] is { } path => Resolved(
                path.GetValue<string>().Split('/')[1..].Aggregate(document, (parent, key) => parent[key]!),
                document
            ),
            JsonObject parent => new JsonObject(
                parent
                    .Where(each => each.Key != "additionalProperties")
                    .Select(each => KeyValuePair.Create(each.Key, (JsonNode?)Resolved(each.Value!, document)))
                    .Concat(
                        parent.ContainsKey("properties")
                            ? [KeyValuePair.Create("additionalProperties", (JsonNode?)false)]
                            : []
                    )
            ),
            _ => node.DeepClone(),
        };
}

using Tappet.Layout.Commands;
using Tappet.Layout.Text;
using Tappet.Runtime;

namespace Tappet.App.Prompting;

/// <summary>Lets a person at a terminal work a node in the command language.</summary>
internal sealed class Prompt(LiveNode node, TextReader input, TextWriter output)
{
    private static readonly string[] ScenarioWords = ["expect", "refuse", "wait"];

    private string? at;

    /// <summary>Returns at "quit" or the end of the input.</summary>
    public async Task RunAsync()
    {
        output.WriteLine("Type a command, or help.");
        while (true)
        {
            output.Write($"{at ?? "tappet"}> ");
            if (await input.ReadLineAsync() is not { } line)
            {
                output.WriteLine();
                return;
            }

            try
            {
                if (!await AnswerAsync(line))
                {
                    return;
                }
            }
            catch (NotUnderstoodException error)
            {
                output.WriteLine($"not understood: {error.Message}. {error.Suggestion}".TrimEnd());
            }
        }
    }

    private async Task<bool> AnswerAsync(string line)
    {
        switch (Words.Of(line))
        {
            case [var word] when word.Is("quit") || word.Is("exit"):
                return false;
            case [var word, ..] when word.Is("help") || word.Is("?"):
                Help();
                break;
            case [var word, .. var rest] when word.Is("show"):
                Show(rest);
                break;
            default:
                await CarryOutAsync(new CommandReader(node.Catalogue).Read(line, at, CommentsAfterText.SetApart));
                break;
        }

        return true;
    }

    private async Task CarryOutAsync(Command? command)
    {
        if (command is Command.At location)
        {
            at = location.Location;
        }
        else if (command is not null)
        {
            var before = node.Indications.Picture().Items;
            var held = HeldLines(_ => true).ToList();
            var outcome = await node.ExecuteAsync(command);
            output.WriteLine(
                outcome.Status switch
                {
                    CommandStatus.Accepted => "done",
                    CommandStatus.Refused => "refused:",
                    _ => "failed:",
                }
            );
            Indent(outcome.Reasons);
            Indent(node.Indications.Picture().Items.Except(before).Select(Line));
            Indent(HeldLines(_ => true).Except(held));
        }
    }

    private void Show(List<Word> words)
    {
        var picture = node.Indications.Picture();
        if (words is [] || Spelling.Key(words[0].Text) is "train" or "trains")
        {
            var trains = picture.Field.Trains.Select(train =>
                $"train {train.Name} is {train.State} on {string.Join(", ", train.Tracks)}"
            );
            Indent(trains.DefaultIfEmpty("there are no trains"));
            if (words is [])
            {
                Indent(picture.Field.Incidents);
                Indent(HeldLines(_ => true));
                Indent([picture.Status.Problem ?? "the interlocking is working"]);
            }

            return;
        }

        var kinds = picture.Items.Select(each => each.Item.Kind).Distinct().ToList();
        string word = Spelling.Key(words[0].Text);
        string? kind = kinds.Find(each => word == each || word == each + "s" || word == each + "es");
        if (kind is null)
        {
            string? suggestion = Spelling.DidYouMean(word, kinds.Append("trains"));
            throw words[0].Fault($"there is no {Spelling.Quote(words[0].Text)} to show", suggestion);
        }

        string name = string.Join(' ', words.Skip(1).Select(each => each.Text));
        var one = words.Count > 1 ? node.Catalogue.Find(kind, words[1] with { Text = name }, at) : null;
        bool Wanted(Item item) => one is null ? item.Kind == kind && (at is null || item.Location == at) : item == one;

        Indent(picture.Items.Where(each => Wanted(each.Item)).Select(Line).DefaultIfEmpty("there is nothing to show"));
        Indent(HeldLines(Wanted));
    }

    private void Help()
    {
        Columns.Write(
            output,
            [
                ["  show", "trains, signals held at stop and why, and any problem"],
                ["  show KIND [NAME]", "for example: show signals, or show lever 12"],
                ["  quit", "stops Tappet; everything done is already in the journal"],
            ]
        );
        Indent(CommandReader.Patterns.Where(pattern => !ScenarioWords.Contains(pattern.Split(' ')[0])));
        output.WriteLine($"Locations: {string.Join(", ", node.Railway.Locations.Select(location => location.Id))}");
    }

    private IEnumerable<string> HeldLines(Func<Item, bool> wanted) =>
        node.HeldAtStop()
            .Where(held => wanted(held.Signal))
            .Select(held => $"{Named(held.Signal)} is held at stop: {string.Join("; ", held.Reasons)}");

    private string Line(ItemState state) => $"{Named(state.Item)}: {state.State}";

    private string Named(Item item) => item.Location == at ? $"{item}" : $"{item.Kind} {node.Catalogue.NameOf(item)}";

    private void Indent(IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            output.WriteLine($"  {line}");
        }
    }
}

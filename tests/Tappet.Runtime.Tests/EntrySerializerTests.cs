namespace Tappet.Runtime.Tests;

public sealed class EntrySerializerTests
{
    /// <summary>Journals that exist hold such bytes. If this has to change, they can no longer be read.</summary>
    private const string Pinned =
        "08C0E6B3B2EFEB910310021A1E0A0A4C657665724D6F76656412076C6576657220331A077265766572736522140A0F72657665727365206C65766572203312016B2A"
        + "380A02543111000000000000694019000000000000244022110A09612F747261636B2F311001180120022900000000000014403001380140017D0116FF74";

    private static readonly EntrySerializer Serializer = new(null);

    private static readonly Entry Sample = new()
    {
        When = new DateTimeOffset(2026, 1, 2, 3, 4, 5, TimeSpan.Zero),
        Incarnation = 2,
        Facts =
        {
            new StoredFact
            {
                Kind = "LeverMoved",
                Subject = "lever 3",
                Value = "reverse",
            },
        },
        Command = new GivenCommand { Text = "reverse lever 3", IdempotencyKey = "k" },
        Trains =
        {
            new TrainPosition
            {
                Name = "T1",
                Length = 200,
                Speed = 10,
                Head = 5,
                SeesProceed = true,
                CannotStop = true,
                Wrecked = true,
                Passages =
                {
                    new Passage
                    {
                        Track = "a/track/1",
                        TowardsUp = true,
                        Entrance = 1,
                        Exit = 2,
                    },
                },
            },
        },
    };

    [Fact]
    public void The_stored_form_never_changes()
    {
        Assert.Equal((7401, "entry.v1"), (Serializer.Identifier, Serializer.Manifest(Sample)));
        Assert.Equal(Pinned, Convert.ToHexString(Serializer.ToBinary(Sample)));
        Assert.Equal(Sample, Serializer.FromBinary(Convert.FromHexString(Pinned), "entry.v1"));
    }

    [Fact]
    public void Every_flipped_bit_and_every_truncation_is_noticed()
    {
        byte[] sound = Serializer.ToBinary(Sample);
        for (int bit = 0; bit < sound.Length * 8; bit++)
        {
            byte[] flipped = [.. sound];
            flipped[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.Throws<InvalidDataException>(() => Serializer.FromBinary(flipped, "entry.v1"));
            Assert.Throws<InvalidDataException>(() => Serializer.FromBinary(sound[..(bit / 8)], "entry.v1"));
        }
    }

    [Fact]
    public void A_part_that_a_newer_version_added_is_not_ignored()
    {
        // Field 14, as a number, in a train: no version so far has one.
        var train = TrainPosition.Parser.ParseFrom([14 << 3, 1]);

        Assert.Throws<UnknownEntryException>(() =>
            Entries.Decode(Entries.Encode(new() { Trains = { train } }), Entries.Manifest)
        );
    }

    [Fact]
    public void An_unknown_manifest_is_not_guessed_at() =>
        Assert.Contains(
            "entry.v2",
            Assert
                .Throws<UnknownEntryException>(() => Serializer.FromBinary(Serializer.ToBinary(Sample), "entry.v2"))
                .Message
        );
}

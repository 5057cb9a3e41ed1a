using Akka.Actor;
using Akka.Serialization;

namespace Tappet.Runtime;

internal sealed class EntrySerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    /// <summary>Stored beside every entry.</summary>
    public const int Id = 7401;

    public override int Identifier => Id;

    public override string Manifest(object o) => Entries.Manifest;

    public override byte[] ToBinary(object obj) => Entries.Encode((Entry)obj);

    public override object FromBinary(byte[] bytes, string manifest) => Entries.Decode(bytes, manifest);
}

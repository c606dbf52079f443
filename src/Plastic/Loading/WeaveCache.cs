using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Plastic.Hosting;
using Plastic.Model;
using Plastic.Planning;
using Plastic.Plans;
using Plastic.Reading;

namespace Plastic.Loading;

/// <summary>
/// One cache entry: the woven inputs, under a hash of everything that decides them. The file ends with a hash of its
/// key and contents, so one that is damaged or renamed is never run.
/// </summary>
internal sealed class WeaveCache
{
    private readonly Planner _planner;
    private readonly IReadOnlyList<AssemblyFile> _inputs;
    private readonly byte[] _key;
    private readonly string _path;

    public WeaveCache(string directory, Planner planner, AssemblyCatalog catalog)
    {
        (_planner, _inputs, _key) = (planner, catalog.Files, Key(planner, catalog));
        _path = Path.Combine(directory, $"{Convert.ToHexString(_key)}.plastic");
    }

    public List<AssemblyFile>? Read()
    {
        try
        {
            var entry = File.Exists(_path) ? File.ReadAllBytes(_path) : [];
            var length = entry.Length - SHA256.HashSizeInBytes;
            if (length < 0 || !Seal(entry.AsSpan(0, length)).AsSpan().SequenceEqual(entry.AsSpan(length)))
            {
                return null;
            }

            using var reader = new BinaryReader(new MemoryStream(entry));
            return
            [
                .. _inputs.Select(input =>
                    input with
                    {
                        Image = reader.ReadBytes(reader.ReadInt32()),
                        Symbols = reader.ReadBytes(reader.ReadInt32()) is { Length: > 0 } symbols ? symbols : null,
                    }
                ),
            ];
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public void Write(List<AssemblyFile> woven)
    {
        using var contents = new MemoryStream();
        using var writer = new BinaryWriter(contents);
        foreach (var part in woven.SelectMany(file => new[] { file.Image, file.Symbols ?? [] }))
        {
            writer.Write(part.Length);
            writer.Write(part);
        }

        writer.Write(Seal(contents.ToArray()));
        try
        {
            AtomicFile.Write(_path, contents.ToArray());
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            _planner.Warnings.Add(
                new ProblemSite().Problem(
                    Codes.Cache,
                    $"The cache '{Path.GetDirectoryName(_path)}' cannot be written: {e.Message}",
                    "Until it can, each start weaves again."
                )
            );
        }
    }

    private static byte[] Key(Planner planner, AssemblyCatalog catalog)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        void Add(byte[] bytes)
        {
            hash.AppendData(BitConverter.GetBytes(bytes.Length));
            hash.AppendData(bytes);
        }

        void AddText(string text) => Add(Encoding.Unicode.GetBytes(text));
        AddText(
            $"{typeof(WeaveCache).Module.ModuleVersionId} {typeof(Planner).Module.ModuleVersionId} {RuntimeInformation.FrameworkDescription} {planner.Settings.Options & TransformationOptions.FieldWriteBehind}"
        );
        catalog.Files.SelectMany(file => new[] { file.Image, file.Symbols ?? [] }).ToList().ForEach(Add);
        catalog
            .Dependencies()
            .Values.Select(File.ReadAllBytes)
            .Concat(catalog.Locator.Images.Values)
            .ToList()
            .ForEach(Add);
        foreach (var plan in planner.Plans)
        {
            // The names, since reserving one changes those that follow, and is no entry of the plan.
            AddText(
                $"{plan.Name} {string.Join(' ', plan.Fields.Select(field => field.Facts.Name).Concat(plan.Methods.Select(method => method.Facts.Name)))}"
            );
            plan.Calls.ForEach(call => AddText($"{call.Worker} {call.Member} {call.Fingerprint}"));
            var bodies = plan
                .Methods.SelectMany(method => method.Inline.Select(advice => advice.Code).Append(method.Body))
                .OfType<SourceCode>()
                .Concat(plan.ConstructorSteps);
            bodies.ToList().ForEach(code => AddText(code.Source.Compiler.Version));
        }

        return hash.GetHashAndReset();
    }

    private byte[] Seal(ReadOnlySpan<byte> contents) => HMACSHA256.HashData(_key, contents);
}

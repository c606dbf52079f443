using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Plastic.Planning;
using Plastic.Plans;
using Plastic.Reading;

namespace Plastic.Loading;

/// <summary>A hash of everything that decides what the weaver writes.</summary>
internal static class CacheKey
{
    public static byte[] Of(Planner planner, AssemblyCatalog catalog)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var texts = Engine(planner).Concat(planner.Plans.SelectMany(Describe));
        foreach (var part in Assemblies(catalog).Concat(texts.Select(Encoding.Unicode.GetBytes)))
        {
            hash.AppendData(BitConverter.GetBytes(part.Length));
            hash.AppendData(part);
        }

        return hash.GetHashAndReset();
    }

    private static string[] Engine(Planner planner) =>
        [
            typeof(CacheKey).Module.ModuleVersionId.ToString(),
            typeof(Planner).Module.ModuleVersionId.ToString(),
            RuntimeInformation.FrameworkDescription,
            (planner.Settings.Options & TransformationOptions.FieldWriteBehind).ToString(),
            .. planner.Settings.Host.Names,
        ];

    private static IEnumerable<byte[]> Assemblies(AssemblyCatalog catalog)
    {
        var inputs = catalog.Files.SelectMany(file => new[] { file.Image, file.Symbols ?? [] });
        var dependencies = catalog.Dependencies().Values.Select(File.ReadAllBytes);
        return inputs.Concat(dependencies).Concat(catalog.Locator.Images.Values);
    }

    private static IEnumerable<string> Describe(ClassPlan plan)
    {
        // The calls alone do not decide the names: ReserveName is not among them, and changes the names that follow it.
        var fields = plan.Fields.Select(field => field.Facts.Name);
        var methods = plan.Methods.Select(method => method.Facts.Name);
        yield return $"{plan.Name} {string.Join(' ', fields.Concat(methods))}";
        yield return $"{plan.IsComponent} {plan.IsLoadedEarly}";

        // Taking a handle is not among the calls either, and adds code.
        yield return string.Join(' ', plan.Fields.Select(field => $"{field.HasHandle},{field.HasRawHandle}"));
        yield return string.Join(' ', plan.Methods.Select(method => method.HasHandle));

        foreach (var call in plan.Calls)
        {
            yield return $"{call.Worker} {call.Member} {call.Fingerprint}";
        }

        var bodies = plan.Methods.SelectMany(method => method.Inline.Select(advice => advice.Code).Append(method.Body));
        foreach (var code in bodies.OfType<SourceCode>().Concat(plan.ConstructorSteps))
        {
            yield return code.Source.Compiler.Version;
        }
    }
}

namespace Plastic.Tool.Api;

/// <summary>The most that the tool reads or compares. Each is far above what real libraries reach.</summary>
internal static class Limits
{
    /// <summary>Types within types, and type arguments, array ranks or brackets within one declaration.</summary>
    public const int Nesting = 100;

    /// <summary>The base classes of one class.</summary>
    public const int Inheritance = 2000;

    /// <summary>The generic base classes of one class. Each use of the class may instantiate them all.</summary>
    public const int GenericInheritance = 500;

    /// <summary>The metadata of one signature. Cecil reads it by recursion, at up to one level a byte.</summary>
    public const int SignatureBytes = 16 * 1024;

    /// <summary>The name of one base type, with its type arguments filled in.</summary>
    public const int TypeNameLength = 100_000;

    /// <summary>The platform attributes of one declaration. Each of its members is judged against them all.</summary>
    public const int Platforms = 100;

    /// <summary>The steps that a question about overloads or gained bases has for each of its parts.</summary>
    public const int StepsPerPart = 32;

    /// <summary>The further steps that all such questions share.</summary>
    public const int SharedSteps = 400_000;

    /// <summary>What each declaration of the API adds to <see cref="SharedSteps"/>.</summary>
    public const int SharedStepsPerDeclaration = 64;

    public const int PackageEntries = 100_000;

    public const long PackageBytes = 2048 * Mebibyte;

    public const long PackedAssemblyBytes = 256 * Mebibyte;

    public const long ManifestBytes = 4 * Mebibyte;

    public const long Mebibyte = 1024 * 1024;

    /// <exception cref="LimitException">The depth is beyond <see cref="Nesting"/>.</exception>
    public static void CheckNesting(int depth)
    {
        if (depth > Nesting)
        {
            throw new LimitException($"it is nested more than {Nesting} deep");
        }
    }

    /// <exception cref="LimitException">The count is beyond <see cref="Platforms"/>.</exception>
    public static void CheckPlatforms(int count)
    {
        if (count > Platforms)
        {
            throw new LimitException($"a declaration has more than {Platforms} platform attributes");
        }
    }

    /// <exception cref="LimitException">The name is longer than <see cref="TypeNameLength"/>.</exception>
    public static void CheckTypeName(string name)
    {
        if (name.Length > TypeNameLength)
        {
            throw new LimitException($"the name of a base type has more than {TypeNameLength} characters");
        }
    }

    /// <exception cref="LimitException">The count is beyond <see cref="GenericInheritance"/>.</exception>
    public static void CheckGenericInheritance(string type, int count)
    {
        if (count > GenericInheritance)
        {
            throw new LimitException($"{type} has more than {GenericInheritance} generic base classes");
        }
    }

    /// <exception cref="LimitException">The depth is beyond <see cref="Inheritance"/>.</exception>
    public static void CheckInheritance(int depth)
    {
        if (depth > Inheritance)
        {
            throw new LimitException($"a type has more than {Inheritance} base classes, or derives from itself");
        }
    }
}

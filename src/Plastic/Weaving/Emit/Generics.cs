using Mono.Cecil;

namespace Plastic.Weaving.Emit;

/// <summary>
/// Builds and takes apart generic types and members. Metadata knows a type parameter by its position alone.
/// </summary>
internal static class Generics
{
    public static TypeReference Instantiate(TypeReference type, IEnumerable<TypeReference> arguments)
    {
        GenericInstanceType? instance = null;
        foreach (var argument in arguments)
        {
            instance ??= new GenericInstanceType(type);
            instance.GenericArguments.Add(argument);
        }

        return instance ?? type;
    }

    public static MethodReference Instantiate(MethodReference method, IEnumerable<TypeReference> arguments)
    {
        GenericInstanceMethod? instance = null;
        foreach (var argument in arguments)
        {
            instance ??= new GenericInstanceMethod(method);
            instance.GenericArguments.Add(argument);
        }

        return instance ?? method;
    }

    /// <summary>A method as a member of a constructed type.</summary>
    public static MethodReference On(TypeReference owner, MethodReference method) =>
        owner == method.DeclaringType ? method : Reference(owner, method, type => type);

    public static FieldReference On(TypeReference owner, FieldReference field) =>
        owner == field.DeclaringType ? field : new FieldReference(field.Name, field.FieldType, owner);

    public static MethodReference Reference(
        TypeReference owner,
        MethodReference method,
        Func<TypeReference, TypeReference> map
    )
    {
        var reference = new MethodReference(method.Name, map(method.ReturnType), owner)
        {
            HasThis = method.HasThis,
            ExplicitThis = method.ExplicitThis,
            CallingConvention = method.CallingConvention,
        };
        foreach (var parameter in method.Parameters)
        {
            reference.Parameters.Add(new ParameterDefinition(map(parameter.ParameterType)));
        }

        for (var i = 0; method.HasGenericParameters && i < method.GenericParameters.Count; i++)
        {
            reference.GenericParameters.Add(new GenericParameter(reference));
        }

        return reference;
    }

    /// <summary>
    /// Puts a member's type arguments into a type of its signature. For <c>List&lt;int&gt;.Add</c>, T becomes int.
    /// </summary>
    public static TypeReference Close(TypeReference type, MemberReference member) =>
        Rebuild(type, leaf => ArgumentFor(leaf, member));

    /// <summary>Copies a type's structure, replacing each named type and type parameter in it.</summary>
    public static TypeReference Rebuild(TypeReference type, Func<TypeReference, TypeReference> leaf)
    {
        switch (type)
        {
            case GenericInstanceType instance:
                return Instantiate(
                    leaf(instance.ElementType),
                    instance.GenericArguments.Select(argument => Rebuild(argument, leaf))
                );
            case ArrayType array:
                return Array(Rebuild(array.ElementType, leaf), array.IsVector ? 0 : array.Rank);
            case FunctionPointerType pointer:
                return FunctionPointer(
                    pointer.CallingConvention,
                    Rebuild(pointer.ReturnType, leaf),
                    pointer.Parameters.Select(parameter => Rebuild(parameter.ParameterType, leaf))
                );
            case TypeSpecification wrapper:
                var element = Rebuild(wrapper.ElementType, leaf);
                return wrapper switch
                {
                    RequiredModifierType modified => new RequiredModifierType(leaf(modified.ModifierType), element),
                    OptionalModifierType modified => new OptionalModifierType(leaf(modified.ModifierType), element),
                    ByReferenceType => new ByReferenceType(element),
                    PinnedType => new PinnedType(element),
                    SentinelType => new SentinelType(element),
                    _ => new PointerType(element),
                };
            default:
                return leaf(type);
        }
    }

    /// <summary>
    /// An array type. Rank 0 means a vector (<c>T[]</c>). Any other array has a lower bound of 0 in each dimension,
    /// because C# writes it so, and signatures must match.
    /// </summary>
    public static ArrayType Array(TypeReference element, int rank)
    {
        var array = new ArrayType(element, Math.Max(rank, 1));
        for (var i = 0; i < rank; i++)
        {
            array.Dimensions[i] = new ArrayDimension(0, null);
        }

        return array;
    }

    public static FunctionPointerType FunctionPointer(
        MethodCallingConvention convention,
        TypeReference result,
        IEnumerable<TypeReference> parameters
    )
    {
        var pointer = new FunctionPointerType { CallingConvention = convention, ReturnType = result };
        foreach (var parameter in parameters)
        {
            pointer.Parameters.Add(new ParameterDefinition(parameter));
        }

        return pointer;
    }

    /// <summary>Declares copies of type parameters on another owner, with their constraints.</summary>
    public static void Copy(
        IEnumerable<GenericParameter> parameters,
        IGenericParameterProvider owner,
        Func<TypeReference, TypeReference> map
    )
    {
        foreach (var parameter in parameters)
        {
            var copy = new GenericParameter(parameter.Name, owner) { Attributes = parameter.Attributes };
            owner.GenericParameters.Add(copy);
            TrimmingMarks.CopyAnnotation(parameter, copy);
            foreach (var constraint in parameter.Constraints)
            {
                copy.Constraints.Add(new GenericParameterConstraint(map(constraint.ConstraintType)));
            }
        }
    }

    private static TypeReference ArgumentFor(TypeReference type, MemberReference member)
    {
        if (type is not GenericParameter parameter)
        {
            return type;
        }

        var owner = parameter.Type == GenericParameterType.Type ? member.DeclaringType : member;
        return owner is IGenericInstance instance ? instance.GenericArguments[parameter.Position] : type;
    }
}

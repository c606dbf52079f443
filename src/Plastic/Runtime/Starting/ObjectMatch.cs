using Plastic.Embedding;

namespace Plastic.Starting;

/// <summary>
/// Decides which object takes which place, where one worker gives one member several objects of a kind. It never
/// guesses: logging advice must not take the place of authorization advice.
/// </summary>
internal static class ObjectMatch
{
    /// <summary>For each place, the index of its object, or -1 if that cannot be told.</summary>
    /// <param name="places">What filled each place in the build.</param>
    /// <param name="objects">What is supplied now.</param>
    public static int[] Find(List<ObjectIdentity> places, List<ObjectIdentity> objects)
    {
        var chosen = new int[places.Count];
        for (var place = 0; place < places.Count; place++)
        {
            chosen[place] = Recognise(places, objects, place);
        }

        // With as many objects as before, an unknown one that stands where another has gone is its successor.
        if (objects.Count == places.Count)
        {
            for (var place = 0; place < places.Count; place++)
            {
                if (chosen[place] < 0 && !chosen.Contains(place))
                {
                    chosen[place] = place;
                }
            }
        }

        return chosen;
    }

    /// <summary>
    /// The object that is of the same class as the place's, and has the same rank among those of its class.
    /// </summary>
    private static int Recognise(List<ObjectIdentity> places, List<ObjectIdentity> objects, int place)
    {
        var wanted = places[place];
        var then = IndexesOf(places, identity => identity == wanted);
        var now = IndexesOf(objects, identity => identity == wanted);
        if (then.Count != now.Count)
        {
            return -1;
        }

        // A lambda's shape is only a hint. It is not trusted to pick one from more lambdas than the build had.
        var classHasMore =
            objects.Count(identity => identity.Class == wanted.Class)
            > places.Count(identity => identity.Class == wanted.Class);
        if (objects.Count > places.Count && classHasMore)
        {
            return -1;
        }

        return now[then.IndexOf(place)];
    }

    private static List<int> IndexesOf(List<ObjectIdentity> identities, Predicate<ObjectIdentity> match) =>
        [.. Enumerable.Range(0, identities.Count).Where(index => match(identities[index]))];
}

namespace Plastic.Bridge.Bodies.Java.Helpers;

/// <summary>The outer levels of <c>new int[2][3]</c>.</summary>
internal static class JavaArrays
{
    public static T[] Repeat<T>(int length, Func<T> create)
    {
        var array = new T[length];
        for (var i = 0; i < length; i++)
        {
            array[i] = create();
        }

        return array;
    }
}

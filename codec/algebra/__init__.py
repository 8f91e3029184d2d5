"""Fields, and matrices over them: dense, polynomial, and searches over their minors. Nothing here knows a code."""

// A triangle of rows of scores (Albert et al., Heap Space Analysis, §5.3).
// The constructor takes space in a²·b.

class Scoreboard {
  Score[][][] scores;

  Scoreboard(int a, int b) {
    scores = new Score[a][][];
    for (int team = 0; team < a; team++) {
      scores[team] = new Score[team + 1][];
      for (int rival = 0; rival < team; rival++) {
        scores[team][rival] = new Score[b];
        for (int match = 0; match < b; match++) scores[team][rival][match] = new Score();
      }
    }
  }
}

class Score {
  int home, away;
}

// A queue of items (Albert et al., Heap Space Analysis, Table 1). copy is linear in its length.

class Queue {
  Place first, last;

  void add(Data item) {
    Place place = new Place();
    place.item = item;
    if (last == null) first = place;
    else last.behind = place;
    last = place;
  }

  Queue copy() {
    Place front = null, back = null;
    for (Place at = first; at != null; at = at.behind) {
      Place place = new Place();
      place.item = at.item.copy();
      if (back == null) front = place;
      else back.behind = place;
      back = place;
    }
    Queue twin = new Queue();
    twin.first = front;
    twin.last = back;
    return twin;
  }
}

class Place {
  Data item;
  Place behind;
}

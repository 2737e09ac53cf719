"""The rater works out the move that a planner means: which sessions go along, and into which rooms."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from optimizer.problem import Problem
from optimizer.rating.breaches import Breaches
from optimizer.rating.excerpt import Excerpt
from optimizer.rating.judge import Judge, Rating, counts_by_week
from optimizer.rating.moves import Chain, Move, chain_of, courses_in, fits, is_placed
from optimizer.rating.ties import Party, Ties, tied_aspects
from optimizer.rules import Rule
from optimizer.scoring import Case, courses, lecturers, rules, stated_rules
from optimizer.scoring.local import room_counts, room_placement_counts
from optimizer.scoring.week import uses_in
from optimizer.timetable import Pin, Session

# The outcome of these checks depends on the room. They only pick a room: the verdict comes from all checks.
ROOM_RULES = (
    rules.room_clash,
    rules.room_suitable,
    rules.room_unavailable,
    rules.room_conflict,
    rules.follow_up,
    stated_rules.hard_rules,
)
ROOM_CRITERIA = (courses.periods_and_rooms, courses.extra_room, lecturers.room_change, stated_rules.weighted_rules)


class Rater(Judge):
    def __init__(
        self, problem: Problem, sessions: Sequence[Session], pins: Mapping[Session, Pin] | None = None
    ) -> None:
        super().__init__(problem, sessions, pins)
        self._ties = Ties(problem, sessions)
        self._chains: dict[Session, Chain] = {}
        self._rooms_to_try: dict[tuple[Session, ...], list[str | None]] = {}

    def to_period(self, held: Session, period: str, room: str | None = None) -> Rating:
        """The session moves into this room, or else the best one.

        Its follow-ups go along. So do the sessions that a hard rule ties to it, if the rule would be broken otherwise.
        """
        problem, chain, start = self.problem, self.chain(held), self.problem.grid.number[period]
        if not fits(problem, chain, start):
            return _past_the_day(sorted(chain, key=chain.__getitem__), period)
        parties = [self._party(chain, start)]
        if not is_placed(problem, held):
            return self._place(parties, room)
        if self._breaks_a_tie(parties[0]):
            if not (shifted := self._ties.shifted(held, start)):
                return _past_the_day([*chain, *self.tied_to(held)], period)
            parties = shifted
        rating = self._place(parties, room)
        tying = {rule.id for rule in problem.relations if "room" in tied_aspects(rule)} if room else ()
        if any(case.rule in tying for case in rating.reasons):
            staying = {session: session.period for session in self._ties.group(held, "room")}
            return self._place([staying | parties[0], *parties[1:]], room)
        return rating

    def to_every_period(self, held: Session) -> dict[str, Rating]:
        return {period: self.to_period(held, period) for period in self.problem.grid.labels}

    def swap(self, held: Session, other: Session) -> Rating:
        """Two placed sessions of different chains trade periods. Each gets the best room that the other leaves."""
        return self.to_periods({held: other.period, other: held.period})

    def to_periods(self, periods: Mapping[Session, str]) -> Rating:
        """Sessions of different chains move at once, each with its follow-ups and into the best room."""
        parties = []
        for session, period in periods.items():
            chain, start = self.chain(session), self.problem.grid.number[period]
            if not fits(self.problem, chain, start):
                return _past_the_day(sorted(chain, key=chain.__getitem__), period)
            parties.append(self._party(chain, start))
        return self._place(parties)

    def swap_rooms(self, held: Session, other: Session) -> Rating:
        move: Move = {}
        for one, room in ((held, other.room), (other, held.room)):
            move |= self._into({session: session.period for session in self.chain(one)}, room)
        return self.rate(move)

    def chain(self, held: Session) -> Chain:
        if held not in self._chains:
            self._chains[held] = chain_of(self.problem, self.sessions, held)
        return self._chains[held]

    def tied_to(self, held: Session) -> list[Session]:
        """Return the sessions that a hard rule may take along when this one changes its period."""
        if not is_placed(self.problem, held):
            return []
        chain, tied = self.chain(held), dict.fromkeys(self._ties.group(held, "day") + self._ties.group(held, "slot"))
        return [session for session in tied if session not in chain]

    def rules_about(self, held: Session) -> list[Rule]:
        """Return those of the term's `rules` that moving the session can affect."""
        near = self._around(courses_in(self.chain(held)))
        limits = {limit.id: limit for one in near.attendees for limit, shorthand in one.limits if not shorthand}
        return [*limits.values(), *(self.problem.rule[code] for code in dict.fromkeys(r.id for r in near.relations))]

    def _party(self, chain: Chain, start: int) -> Party:
        return {session: self.problem.grid.labels[start + at] for session, at in chain.items()}

    def _into(self, party: Party, room: str | None) -> Move:
        course = self.problem.course
        return {s: Session(s.course, period, None if course[s.course].no_room else room) for s, period in party.items()}

    def _breaks_a_tie(self, party: Party) -> bool:
        """Tell whether these sessions, moved alone, would break a rule that ties their periods to those of others."""
        move = {session: session._replace(period=period) for session, period in party.items()}
        around = self._around(courses_in(party))
        if not (tying := [rule for rule in around.relations if {"day", "slot"}.intersection(tied_aspects(rule))]):
            return False
        weeks = self._excerpts(move, around.with_rules([], tying))
        return any(self._worse(week, Breaches(stated_rules.hard_rules(week)), move)[0] for week in weeks)

    def _place(self, parties: list[Party], room: str | None = None) -> Rating:
        """The first party gets the room, if one is given. Those with the fewest rooms to choose from choose first."""
        # Until its turn comes, a party has left its room and has no new one.
        move = {old: new for party in parties for old, new in self._into(party, None).items()}
        all_housed = True
        for party in sorted(parties, key=lambda party: len(self._rooms(party))):
            rooms = [room] if room and party is parties[0] else self._rooms(party)
            if not rooms:
                return Rating({}, [Case("room_suitable", tuple(session.course for session in party))], no_room=True)
            best = rooms[0]
            if best and not (room and party is parties[0]):
                best = self._best_room(party, rooms, move)
                all_housed &= best is not None
            move |= self._into(party, best or rooms[0])
        rating = self.rate(move)
        return rating if all_housed or rating.possible else replace(rating, no_room=True)

    def _rooms(self, party: Party) -> list[str | None]:
        if (key := tuple(party)) not in self._rooms_to_try:
            self._rooms_to_try[key] = self._rooms_worth_trying(key)
        return self._rooms_to_try[key]

    def _rooms_worth_trying(self, sessions: Sequence[Session]) -> list[str | None]:
        """The cheapest room comes first, and of equals the present one, then the smallest.

        The present room comes last if it is unsuitable, since staying in it makes nothing worse.
        """
        problem, present = self.problem, sessions[0].room
        if not (own := [course for s in sessions if not (course := problem.course[s.course]).no_room]):
            return [None]
        if pinned := [pin.room for session in sessions if (pin := self.pins.get(session)) and pin.room]:
            return [pinned[0]]

        def cost(code: str) -> tuple[float, bool, int]:
            room, paid = problem.room[code], 0.0
            for course in own:
                counts = [(name, n * course.length) for name, n in room_counts(course, room)]
                counts += room_placement_counts(problem, course, room)
                paid += problem.share(course) * sum(problem.weight[name] * n for name, n in counts)
            return round(paid, 6), code != present, room.seats

        rooms = sorted((r.id for r in problem.rooms if all(problem.may_use(course, r) for course in own)), key=cost)
        if present and present not in rooms and all(is_placed(problem, session) for session in sessions):
            rooms.append(present)
        return [*rooms]

    def _best_room(self, party: Party, rooms: Sequence[str | None], move: Move) -> str | None:
        """Of the rooms that make no rule worse, the best leaves least broken, and then costs least."""
        present, own = next(iter(party)).room, courses_in(party)
        familiar = {present, *self._rooms_of_colleagues(own), *(session.room for session in move.values())}
        surroundings = self._around(courses_in(move)).for_rooms
        found: list[tuple[float, int, list[Excerpt]]] = []
        settled = set()
        for position, room in enumerate(rooms):
            # Other rooms of one kind differ only in their own cost, so none beats the first that breaks nothing.
            kind = room and surroundings.kind_of(room)
            if kind in settled and room not in familiar:
                continue
            tried = move | self._into(party, room)
            if self._is_taken(room, party, tried):
                continue
            weeks = self._excerpts(tried, surroundings)
            if (broken := self._broken_in_room(weeks, tried, party)) is not None:
                found.append((round(broken, 6), position, weeks))
                if not broken:
                    settled.add(kind)
        if len(found) < 2:
            return rooms[found[0][1]] if found else None
        return rooms[min((broken, self._room_cost(w), rooms[i] != present, i) for broken, i, w in found)[-1]]

    def _is_taken(self, room: str | None, party: Party, move: Move) -> bool:
        """Tell quickly whether a session that stays holds the room at that time, which rules most rooms out."""
        if not room or room in self._broken_rooms:
            return False
        problem, moving = self.problem, courses_in(move)
        for session, period in party.items():
            course, start = problem.course[session.course], problem.grid.number[period]
            for name, week in self._weeks.items():
                uses = uses_in(week.rooms.get(room, {}), *range(start, start + course.length))
                if not course.no_room and course.runs_in(name) and any(use.course not in moving for use in uses):
                    return True
        return False

    def _room_cost(self, weeks: list[Excerpt]) -> float:
        counts = counts_by_week(weeks, ROOM_CRITERIA)
        return round(sum(name.share * self._weighted(own.criteria) for name, own in counts.items()), 6)

    def _broken_in_room(self, weeks: list[Excerpt], move: Move, party: Party) -> float | None:
        """Return how far the party breaks rules about rooms after the move, or None if it makes one worse."""
        amount, own, alone = 0.0, courses_in(party), len(party) == len(move)
        for week in weeks:
            for rule in ROOM_RULES:
                # A party that has not had its turn yet is in no room, which is no fault of this one.
                if cases := [case for case in rule(week) if case.rooms or case.name != "room_suitable"]:
                    # A case that involves only the other parties is left to their choice of room.
                    forbidding, _ = self._worse(week, Breaches(cases), move)
                    if any(alone or own.intersection(case.courses) for case in forbidding):
                        return None
                    amount += week.name.share * sum(case.amount for case in cases if week.has_moved(case, own))
        return amount

    def _rooms_of_colleagues(self, codes: frozenset[str]) -> Iterator[str]:
        """Yield the rooms in which these courses, or their lecturers' other courses, are taught."""
        teaching = (lecturer for code in codes for lecturer in self.problem.course[code].lecturers)
        related = codes | {course.id for lecturer in teaching for course in self.problem.taught_by[lecturer]}
        return (use.room for week in self._weeks.values() for code in related for use in week.starts[code])


def _past_the_day(sessions: Iterable[Session], period: str) -> Rating:
    return Rating({}, [Case("session_count", tuple(dict.fromkeys(session.course for session in sessions)), (period,))])

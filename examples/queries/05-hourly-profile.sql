-- Mean ENMO in each hour of the wearer's own clock, by site. Each person counts once,
-- however many visits they have. A traveller stays on the clock of the zone where they started.
WITH worn AS (
  SELECT e.site, e.participant_id, e.enmo_mg,
         -- A file may give only an offset, such as UTC-05:00, which DuckDB does not take for a zone.
         CASE WHEN r.timezone LIKE 'UTC___:__' THEN timezone('UTC', e.time) + ltrim(r.timezone, 'UTC+')::INTERVAL
              ELSE timezone(r.timezone, e.time) END AS local_time
  FROM epochs e JOIN recordings r USING (recording_id)
  WHERE e.state = 'worn'),
personal AS (
  SELECT site, participant_id, hour(local_time) AS hour, avg(enmo_mg) AS enmo_mg
  FROM worn
  GROUP BY ALL)
SELECT site, hour, avg(enmo_mg) AS enmo_mg, count(*) AS participants
FROM personal
GROUP BY ALL
ORDER BY site, hour;

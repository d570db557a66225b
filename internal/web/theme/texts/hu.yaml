# Model-translated from en.yaml. No native speaker has reviewed it.
site_name: Külföldi eID
language: Nyelv
accessibility: Akadálymentesítési nyilatkozat
privacy: Személyes adatainak kezelése
operated_by: "A bejelentkezési szolgáltatás üzemeltetője: {operator}."
logging_in_to: "Ön ide jelentkezik be:"
signing_for: "Az aláírást kéri:"
message_from_service: A szolgáltatás üzenete
cancel: Mégse
return_to_service: Vissza a szolgáltatáshoz

choose_title: Válassza ki az országát
choose_lead: Válassza ki az elektronikus azonosítóját (eID) kibocsátó országot.
choose_lead_signing: Az aláíráshoz először azonosítsa magát. Válassza ki az elektronikus azonosítóját (eID) kibocsátó országot.
ping: Ez a kapcsolat tesztje. Nem történik bejelentkezés.
search: Ország keresése
no_match: Egyetlen ország sem felel meg a keresésnek.
last_used: Legutóbb használt
no_countries: Jelenleg egyetlen ország sem érhető el.
declined: Ez az ország nem használható ehhez a bejelentkezéshez.
fell_short: "A választott ország ({country}) nem tudta Önt a szolgáltatás által megkövetelt biztonsági szinten azonosítani. Próbálkozzon másik eID-vel, vagy térjen vissza a szolgáltatáshoz."
gave_up: "Megszakította az azonosítást a választott országban ({country}). Válasszon újra, vagy térjen vissza a szolgáltatáshoz."
pending: "Személyazonosságának ellenőrzése még tart a választott országban ({country}). Térjen vissza, ha befejeződött, vagy próbálkozzon másik eID-vel."
level_too_low: Nem nyújtja a szolgáltatás által megkövetelt biztonsági szintet
not_served: Ehhez a szolgáltatáshoz nem érhető el
out_of_order: Jelenleg nem érhető el
test_country: Tesztország

register_in: "Még nincs eID-je? Regisztráljon ({country})"
provider_title: Válasszon azonosítási szolgáltatót
provider_lead: "A választott országban ({country}) ezek a szolgáltatók tudják Önt azonosítani ehhez a szolgáltatáshoz."
provider_log_in: Bejelentkezés
provider_register: Regisztráció
other_country: Másik ország választása

method_title: Hogyan szeretné azonosítani magát?
method_lead: "A választott ország ({country}) két módot kínál. Ha már használta ezt a szolgáltatást, válassza ugyanazt a módot, mint korábban."
method_eid: Nemzeti eID
method_wallet: Európai digitális személyiadat-tárca
wallet_warning: A tárca használatakor előfordulhat, hogy a szolgáltatás új felhasználónak tekinti Önt, és nem találja meg a nemzeti eID-jével használt fiókját.
wallet_title: Nyissa meg személyiadat-tárcáját
wallet_lead: A tárcaalkalmazás megmutatja, milyen adatokat kér a szolgáltatás, és Ön ott dönt róluk. Ezután visszatér ebbe a böngészőbe.
wallet_open: Tárca megnyitása
wallet_same_device: Ha semmi sem nyílik meg, kezdje újra a szolgáltatás oldaláról azon az eszközön, amelyen a tárcaalkalmazása van.
wallet_retry: A böngésző nem kapott választ tárcától. Nyomja meg újra a gombot, hogy megnyisson egy tárcaalkalmazást ezen az eszközön.
wallet_other_way: Másik mód választása
wallet_declined: A tárcája nem osztott meg adatokat. Próbálja újra, vagy válasszon másik módot.
wallet_no_number: A tárcája nem adott meg személyi azonosítót, ezért a szolgáltatás nem tudja Önt megkülönböztetni az azonos nevű személyektől. Használja inkább a nemzeti eID-jét.
wallet_incomplete: A szolgáltatásnak szüksége van az Ön latin betűs nevére és teljes születési dátumára, de a tárcája legalább az egyiket nem adta meg. Használja inkább a nemzeti eID-jét.
wallet_other_country: A tárcájában lévő személyazonosító adatok nem a választott országból származnak. Válassza ki az adatokat kibocsátó országot.
wallet_revoked: A tárcájában lévő személyazonosító adatok már nem érvényesek. Forduljon a kibocsátó hatósághoz, vagy használja a nemzeti eID-jét.
wallet_unchecked: Nem tudtuk ellenőrizni, hogy a tárcájában lévő személyazonosító adatok érvényesek-e. Próbálja újra később, vagy használja a nemzeti eID-jét.

identified_as: Azonosított személy
consent_title: Megosztja svéd azonosító számát?
consent_lead: Az Ön eID-jéhez svéd személyi szám vagy koordinációs szám kapcsolódik. A szolgáltatás ezt a számot kéri.
consent_optional: Ha nem osztja meg, a szám nélkül lép tovább.
consent_required: A szolgáltatáshoz kötelező a szám. Ha nem osztja meg, nem tud továbblépni.
consent_accept: Szám megosztása
consent_decline: Nem osztom meg

number_title: Van svéd azonosító száma?
number_lead: A szolgáltatás kéri ezt a számot. Ha megadja, az eID-jében szereplő adatait elküldjük egy svéd nyilvántartásnak. Ha az adatok egyeznek, a számot az eID-jéhez kapcsoljuk, és megosztjuk a szolgáltatással.
number_label: Svéd személyi szám vagy koordinációs szám (ÉÉÉÉHHNN-SSSS)
number_accept: Összekapcsolás és megosztás
number_decline: Tovább szám nélkül
not_a_number: Ez a szám nem érvényes. Ellenőrizze a számjegyeket.
number_not_bound: A számot nem sikerült az eID-jéhez kapcsolni. Naponta háromszor próbálkozhat.

attribute_title: Segítsen, hogy a szolgáltatás megtalálja Önt
attribute_lead: A szolgáltatásnak még egy adatra van szüksége, hogy felismerje Önt a felhasználói között.
attribute_decline: Nincs ilyen adatom

sign_title: Áttekintés és aláírás
sign_lead: Aláírás előtt olvassa el ezt.
sign_lead_no_message: Ön azt készül aláírni, amit a szolgáltatás megmutatott Önnek.
sign_documents: "Aláírandó dokumentumok: {count}"
sign_accept: Aláírom
sign_decline: Nem írom alá

to_country: "Átirányítjuk a választott országhoz ({country})"
to_service: Visszairányítjuk a szolgáltatáshoz
hand_over_lead: Ha nem történik semmi, nyomja meg a Tovább gombot.
continue: Tovább

bad_request_title: A bejelentkezés nem indítható el
bad_request_advice: Hiba van a kérésben. Ha ez megismétlődik, forduljon ahhoz a szolgáltatáshoz, ahonnan érkezett.
no_login_title: Ez a bejelentkezés véget ért
no_login_advice: Már befejeződött, vagy lejárt az ideje. Térjen vissza a szolgáltatáshoz, és kezdje újra. Végig ugyanazt a böngészőt használja, és engedélyezze a sütiket.
failed_title: Nem sikerült a bejelentkezés
failed_signing_title: Nem történt aláírás
failed_advice: Térjen vissza a szolgáltatáshoz, és próbálja újra.
another_person_advice: A szolgáltatás másik személyt várt. Próbálja újra azzal az eID-vel, amelyet ott használt.
not_identified_advice: Az országa nem tudta megerősíteni az Ön személyazonosságát. Próbálja újra. Ha ismét nem sikerül, forduljon az eID-je kibocsátójához.
not_shared_advice: A szolgáltatáshoz szükséges adatok megosztása nem történt meg. Kezdje újra, és járuljon hozzá a megosztásukhoz, amikor az országa ezt kéri.
level_advice: A szolgáltatás magasabb biztonsági szintet követel meg, mint amilyet az eID-je vagy az országa nyújt. Próbálkozzon másik eID-vel, vagy kérjen a szolgáltatástól más bejelentkezési módot.
country_advice: Az ország jelenleg nem használható ehhez a bejelentkezéshez. Próbálja újra később, vagy kérjen a szolgáltatástól más bejelentkezési módot.
no_match_advice: Az azonosítás sikerült, de a szolgáltatás nem tudta megállapítani, hogy Ön melyik felhasználója. Forduljon a szolgáltatáshoz.
number_advice: A szolgáltatáshoz svéd azonosító szám szükséges, de ilyen szám megosztása nem történt meg. Kérjen a szolgáltatástól más bejelentkezési módot.
unavailable_title: A bejelentkezés jelenleg nem érhető el
unavailable_advice: Várjon egy kicsit, majd próbálja újra.
not_found_title: Nincs ilyen oldal
not_found_advice: A bejelentkezést a használni kívánt szolgáltatás oldalán kezdje.
contact_service: "Ha segítségre van szüksége az ügyében, forduljon a szolgáltatáshoz ({service})."
contact_operator: "Ha a hiba továbbra is fennáll, írjon erre a címre: {address}, és adja meg a hivatkozási kódot."
details: Technikai részletek
reference: Hivatkozási kód

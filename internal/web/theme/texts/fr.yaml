# Model-translated from en.yaml. No native speaker has reviewed it.
site_name: eID étrangère
language: Langue
accessibility: Déclaration d’accessibilité
privacy: Utilisation de vos données personnelles
operated_by: "Gestionnaire de ce service de connexion : {operator}."
logging_in_to: Vous vous connectez au service
signing_for: Une signature est demandée par
message_from_service: Message du service
cancel: Annuler
return_to_service: Retourner au service

choose_title: Choisissez votre pays
choose_lead: Choisissez le pays qui a délivré votre identité électronique (eID).
choose_lead_signing: Pour signer, identifiez-vous d’abord. Choisissez le pays qui a délivré votre identité électronique (eID).
ping: Ceci est un test de la liaison. Aucune session n’est ouverte.
search: Rechercher un pays
no_match: Aucun pays ne correspond à votre recherche.
last_used: Dernier choix
no_countries: Aucun pays n’est disponible pour le moment.
declined: Ce pays ne peut pas être utilisé pour cette connexion.
fell_short: "Le pays choisi ({country}) n’a pas pu vous identifier au niveau de garantie requis par ce service. Essayez une autre eID ou retournez au service."
gave_up: "Vous avez annulé l’identification dans le pays choisi ({country}). Choisissez à nouveau ou retournez au service."
pending: "Votre identité est encore en cours de vérification dans le pays choisi ({country}). Revenez une fois la vérification terminée ou essayez une autre eID."
level_too_low: N’offre pas le niveau de garantie requis par ce service
not_served: Indisponible pour ce service
out_of_order: Indisponible pour le moment
test_country: Pays de test

register_in: "Pas encore d’eID ? Inscrivez-vous ({country})"
provider_title: Choisissez votre fournisseur d’identité
provider_lead: "Ces fournisseurs du pays choisi ({country}) peuvent vous identifier pour ce service."
provider_log_in: Se connecter
provider_register: S’inscrire
other_country: Choisir un autre pays

method_title: Comment souhaitez-vous vous identifier ?
method_lead: "Le pays choisi ({country}) propose deux moyens. Si vous avez déjà utilisé ce service, choisissez le même moyen qu’auparavant."
method_eid: eID nationale
method_wallet: Portefeuille européen d’identité numérique
wallet_warning: Avec le portefeuille, le service risque de vous considérer comme une nouvelle personne et de ne pas retrouver le compte que vous utilisez avec votre eID nationale.
wallet_title: Ouvrez votre portefeuille d’identité
wallet_lead: L’application de portefeuille affiche les données demandées par le service, et c’est là que vous décidez. Vous revenez ensuite dans ce navigateur.
wallet_open: Ouvrir le portefeuille
wallet_same_device: Si rien ne s’ouvre, recommencez depuis le service sur l’appareil où se trouve votre application de portefeuille.
wallet_retry: Le navigateur n’a reçu aucune réponse d’un portefeuille. Appuyez de nouveau sur le bouton pour ouvrir une application de portefeuille sur cet appareil.
wallet_other_way: Choisir un autre moyen
wallet_declined: Votre portefeuille n’a partagé aucune donnée. Réessayez ou choisissez un autre moyen.
wallet_no_number: Votre portefeuille n’a pas fourni de numéro d’identification personnel. Le service ne peut donc pas vous distinguer des personnes portant le même nom. Utilisez plutôt votre eID nationale.
wallet_incomplete: Le service a besoin de vos nom et prénom en caractères latins et de votre date de naissance complète, mais votre portefeuille n’a pas fourni toutes ces données. Utilisez plutôt votre eID nationale.
wallet_other_country: L’identité contenue dans votre portefeuille provient d’un autre pays que celui que vous avez choisi. Choisissez le pays qui l’a délivrée.
wallet_revoked: L’identité contenue dans votre portefeuille n’est plus valide. Contactez l’autorité qui l’a délivrée ou utilisez votre eID nationale.
wallet_unchecked: Nous n’avons pas pu vérifier la validité de l’identité contenue dans votre portefeuille. Réessayez plus tard ou utilisez votre eID nationale.

identified_as: Identité confirmée
consent_title: Partager votre numéro d’identité suédois ?
consent_lead: Votre eID est associée à un numéro personnel d’identité suédois ou à un numéro de coordination suédois. Le service demande ce numéro.
consent_optional: Si vous ne le partagez pas, vous continuez sans ce numéro.
consent_required: Le service exige ce numéro. Si vous ne le partagez pas, vous ne pouvez pas continuer.
consent_accept: Partager le numéro
consent_decline: Ne pas partager

number_title: Avez-vous un numéro d’identité suédois ?
number_lead: Le service le demande. Si vous le saisissez, les données de votre eID vous concernant sont envoyées à un registre suédois. Si les données concordent, le numéro est associé à votre eID et partagé avec le service.
number_label: Numéro personnel d’identité ou numéro de coordination (AAAAMMJJ-NNNN)
number_accept: Associer et partager le numéro
number_decline: Continuer sans numéro
not_a_number: Ce numéro n’est pas valide. Vérifiez les chiffres.
number_not_bound: Le numéro n’a pas pu être associé à votre eID. Vous disposez de trois tentatives par jour.

attribute_title: Aidez le service à vous retrouver
attribute_lead: Le service a besoin d’une information supplémentaire pour vous reconnaître parmi ses utilisateurs.
attribute_decline: Je n’en ai pas

sign_title: Vérifiez et signez
sign_lead: Lisez ceci avant de signer.
sign_lead_no_message: Vous allez signer ce que le service vous a présenté.
sign_documents: "Documents à signer : {count}"
sign_accept: Signer
sign_decline: Ne pas signer

to_country: "Redirection vers le pays choisi ({country})"
to_service: Nous vous ramenons au service
hand_over_lead: Si rien ne se passe, appuyez sur Continuer.
continue: Continuer

bad_request_title: Impossible de démarrer la connexion
bad_request_advice: La demande contient une erreur. Si cela se reproduit, contactez le service d’où vous venez.
no_login_title: Cette connexion a pris fin
no_login_advice: Elle a déjà abouti ou a expiré. Retournez au service et recommencez. Utilisez le même navigateur du début à la fin, en autorisant les cookies.
failed_title: La connexion a échoué
failed_signing_title: Rien n’a été signé
failed_advice: Retournez au service et réessayez.
another_person_advice: Le service attendait une autre personne. Réessayez avec l’eID que vous y avez utilisée.
not_identified_advice: Votre pays n’a pas pu confirmer votre identité. Réessayez. En cas de nouvel échec, contactez l’organisme qui a délivré votre eID.
not_shared_advice: Les données dont le service a besoin n’ont pas été partagées. Recommencez et acceptez de les partager lorsque votre pays vous le demande.
level_advice: Le service exige un niveau de garantie supérieur à celui qu’offre votre eID ou votre pays. Essayez une autre eID ou demandez au service un autre moyen de connexion.
country_advice: Ce pays ne peut pas être utilisé pour cette connexion pour le moment. Réessayez plus tard ou demandez au service un autre moyen de connexion.
no_match_advice: Votre identité a été confirmée, mais le service n’a pas pu vous reconnaître parmi ses utilisateurs. Contactez le service.
number_advice: Le service exige un numéro d’identité suédois, mais aucun n’a été partagé. Demandez au service un autre moyen de connexion.
unavailable_title: La connexion est indisponible pour le moment
unavailable_advice: Patientez un instant, puis réessayez.
not_found_title: Cette page n’existe pas
not_found_advice: Pour vous connecter, commencez depuis le service que vous souhaitez utiliser.
contact_service: "Pour obtenir de l’aide sur votre dossier, contactez le service ({service})."
contact_operator: "Si l’erreur persiste, écrivez à {address} en indiquant la référence."
details: Détails techniques
reference: Référence
